# Table 4.4, from (50, 5, 2) (the case β = 0.85, Figure 4.2)
scenario: endemic
initial: {S: 50, I: 5, R: 2}
