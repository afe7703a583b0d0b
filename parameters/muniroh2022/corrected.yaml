# Table 1 with μ₀ and μ₁ corrected, from N₁ (our correction)
# The notebook's search for typos finds these two values. They give every number in the paper.
scenario: endemic
values: {mu0: 0.05, mu1: 0.06}
