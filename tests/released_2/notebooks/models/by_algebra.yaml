# seir.yaml
name: SEIR with births
equations:                      # d(state)/dt, in the order of the states
  S: mu*N - beta*S*I/N - mu*S
  E: beta*S*I/N - (sigma + mu)*E
  I: sigma*E - g*I
  R: gamma*I - mu*R
definitions: {N: S + E + I + R, g: gamma + mu}
infected: [E, I]
new_infections: {E: beta*S*I/N}
symbols:
  t: {unit: day}
  beta: {meaning: transmission rate, unit: 1/day, range: [0, 1]}
values: {beta: 0.5, sigma: 1/5, gamma: 0.1, mu: 4e-5}
initial: {S: 1000 - I, E: 0, I: 10, R: 0}
t_end: 300
printed:
  r0: 4.9970
  r0_formula: beta*sigma/((sigma + mu)*g)
  disease_free: {S: 1000}
  endemic: {S: 200.12, I: sigma*E/g}
  eigenvalues: {disease_free: [0.170, -0.470]}
  stable: {disease_free: no, endemic: yes}
  elasticities: {beta: 1.0000, gamma: -gamma/g}
  critical: {beta: 0.1001}
  cases:
    table-2: {values: {beta: 0.05}, r0: 0.4997, stable: {disease_free: yes}}
