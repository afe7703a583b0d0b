# pasted.yaml
equations:
  \frac{dS}{dt} &= \Lambda - \frac{\beta S I_{a}}{1 + \alpha I_{a}} - \mu S, \\
  \dot{I}_{a} &= \frac{\beta SI_a}{1 + \alpha I_a} - \left(\gamma + \mu\right) I_a.
infected: [I_{a}]
values: {\Lambda = 10, \beta = 3\times10^{-4}, \alpha = 0·1, \gamma = \frac{1}{7}, \mu = 0.01}
printed:
  r0_formula: $\mathcal{R}_0 = \frac{\beta\Lambda}{\mu(\gamma + \mu)}$
