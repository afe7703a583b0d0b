# A closed population, with the spellings and the scenario keys that this release added.
name: SIRS in a closed population
equations:
  dS/dt: -b*S*I/N + ω*R
  I': b*S*I/N - γ*I
  \dot{R}: γ*I - ω*R
definitions: {N: S + I + R, b: β*share}
infected: [I]
symbols:
  S: {meaning: susceptible, position: [0, 0]}
  I: {meaning: infectious, position: [1, 0]}
  R: {meaning: recovered, position: [2, 0]}
  β: {meaning: contact rate, unit: 1/day, range: [0.01, 2]}
values:
  β: 5×10^-1
  share: 80%
  γ: 0,1
  ω: 1/50
  first: 10
initial: {endemic: {S(0): 1000 - I, I: first, R: 0}}
t_end: 2*30
interventions:
  - {at: 10, values: {β: 0.7*β}}
  - {at: 20, every: 15, states: {S: 0.9*S, R: R + 0.1*S}}
  - {at: 45, values: {γ: 20%}}
printed:
  r0: 4.00
  endemic: [250, 125, 625]
  stable: {disease_free: tidak, endemic: stabil asimtotik}
