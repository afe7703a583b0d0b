# System (1) of Muniroh, Trisilowati and Kusumawinahyu (2022), doi:10.12962/limits.v19i1.11060.
# The paper states no unit of time.
name: Hepatitis B with cirrhosis (Muniroh et al. 2022)
equations:
  S: b*omega*(1 - eta*C) - beta*(I + alpha1*C + alpha2*L_C)*S - mu*S
  E: beta*(I + alpha1*C + alpha2*L_C)*S - (sigma + mu)*E
  I: sigma*E - (gamma1 + mu)*I
  C: q*gamma1*I + b*omega*eta*C - (delta + gamma2 + mu + mu0)*C
  L_C: delta*C - (gamma3 + mu + mu1)*L_C
  R: (1 - q)*gamma1*I + b*(1 - omega) + gamma2*C + gamma3*L_C - mu*R
definitions:  # section 3.2
  d1: sigma + mu
  d2: gamma1 + mu
  d3: delta + gamma2 + mu + mu0 - b*omega*eta
  d4: gamma3 + mu + mu1
infected: [E, I, C, L_C]
new_infections:
  E: beta*(I + alpha1*C + alpha2*L_C)*S
incidence:  # what a count of infections includes
  by contact: beta*(I + alpha1*C + alpha2*L_C)*S
  at birth: b*omega*eta*C
symbols:
  S: {meaning: susceptible, position: [0, 1]}
  E: {meaning: exposed, position: [1.7, 1]}
  I: {meaning: acute infection, position: [2.6, 1]}
  C: {meaning: chronic infection, position: [3.6, 1]}
  L_C: {meaning: cirrhosis, position: [4.6, 1]}
  R: {meaning: immune, position: [3.6, -0.1]}
  beta: {meaning: transmission rate, unit: 1/(person·time), range: [0, 0.5]}
  b: {meaning: birth rate, unit: people/time, range: [0.01, 10]}
  omega: {meaning: share of newborns not immunised, range: [0, 1]}
  eta: {meaning: chance of infection at birth, range: [0, 1]}
  sigma: {meaning: rate of becoming acute, unit: 1/time, range: [0, 2]}
  delta: {meaning: rate of developing cirrhosis, unit: 1/time, range: [0, 0.5]}
  q: {meaning: share of cases becoming chronic, range: [0, 1]}
  gamma1: {meaning: rate of leaving acute stage, unit: 1/time, range: [0.01, 4]}
  gamma2: {meaning: "recovery rate, chronic", unit: 1/time, range: [0.001, 4]}
  gamma3: {meaning: "recovery rate, cirrhosis", unit: 1/time, range: [0.0001, 1]}
  alpha1: {meaning: "infectiousness, chronic", range: [0, 1]}
  alpha2: {meaning: "infectiousness, cirrhosis", range: [0.0001, 1]}
  mu: {meaning: natural death rate, unit: 1/time, range: [0.005, 0.5]}
  mu0: {meaning: "extra death rate, chronic", unit: 1/time, range: [0.0005, 0.5]}
  mu1: {meaning: "extra death rate, cirrhosis", unit: 1/time, range: [0.0005, 0.5]}
scenario: endemic
