# Table 1 as printed, from N₂ (section 3.4.2, Figure 3)
scenario: endemic
initial: {S: 60, E: 20, I: 10, C: 4, L_C: 0}
