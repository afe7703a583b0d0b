# Table 1 with μ₀ and μ₁ corrected, from N₁ (ours)
# The notebook's misprint search finds these two values; with them every printed number follows.
scenario: endemic
values: {mu0: 0.05, mu1: 0.06}
