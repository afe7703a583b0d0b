# Table 2, with assumed values for five parameters and the initial state (Figure 2)
# Λ, μ and γ are as in Table 3. The assumed values are those marked in endemic.yaml.
scenario: endemic
values: {beta: 0.00009, omega: 0.000003, alpha: 0.00002}
