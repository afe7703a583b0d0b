# Table 1 with β = 0.05, from N₃ (section 3.4.1, Figure 2)
scenario: endemic_n3
values: {beta: 0.05}
