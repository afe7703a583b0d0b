# Table 1 with β = 0.05, from N₂ (section 3.4.1, Figure 2)
scenario: endemic_n2
values: {beta: 0.05}
