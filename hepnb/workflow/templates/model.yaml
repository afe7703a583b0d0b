# Replace these equations with your paper's, then run: hepnb check @NAME@
name: @NAME@
equations:  # d(state)/dt
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
  R: gamma*I - mu*R
infected: [I]
symbols:  # optional: meanings and units for the labels, and ranges for the sliders
  t: {meaning: time, unit: day}
  S: {meaning: susceptible}
  I: {meaning: infectious}
  R: {meaning: recovered}
  Lambda: {meaning: births, unit: people/day, range: [1, 50]}
  beta: {meaning: transmission rate, unit: 1/(person·day), range: [0, 0.001]}
  gamma: {meaning: recovery rate, unit: 1/day, range: [0, 1]}
  mu: {meaning: death rate, unit: 1/day, range: [0.001, 0.1]}
scenario: baseline  # the numbers are in parameters/@NAME@/baseline.yaml: replace those too
printed:  # what your paper says, with every digit that it prints
  r0: 2.7273
  r0_formula: beta*Lambda/(mu*(gamma + mu))
  disease_free: {S: Lambda/mu}
  endemic: {S: 366.67, I: 57.576}
  eigenvalues: {endemic: [-0.01, -0.0136 + 0.0414i, -0.0136 - 0.0414i]}
  stable: {disease_free: no, endemic: yes}
  elasticities: {beta: 1.0000, gamma: -gamma/(gamma + mu)}
  critical: {beta: 0.00011}  # where R0 = 1
  cases:  # the paper's other tables, each with the values that it changes
    table-2: {values: {beta: 0.0001}, r0: 0.9091, stable: {disease_free: yes}}
