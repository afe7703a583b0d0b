# Table 1 with β = 0.05, from N₁ (section 3.4.1, Figure 2)
scenario: endemic
values: {beta: 0.05}
