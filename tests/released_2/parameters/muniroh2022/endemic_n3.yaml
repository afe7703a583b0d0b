# Table 1 as printed, from N₃ (section 3.4.2, Figure 3)
scenario: endemic
initial: {S: 98, E: 15, I: 5, C: 2, L_C: 2}
