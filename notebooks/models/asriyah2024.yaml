# The model of Asriyah, Muhtar and Arman (2024), section 3. ax and ay are single parameters.
name: Hepatitis B with vertical transmission (Asriyah et al. 2024)
equations:
  S: alpha - beta*S*I - mu*S + ax
  I: beta*S*I + ay*I - mu*I - sigma*I - omega*I
  R: omega*I - mu*R
definitions:  # ours: the rate at which cases end, minus the rate of infected births
  m: mu + sigma + omega - ay
infected: [I]
new_infections:  # the paper gives no split; the notebook tries the other one too
  I: beta*S*I
incidence:  # what a count of infections includes
  by contact: beta*S*I
  at birth: ay*I
symbols:
  t: {meaning: time, unit: month}
  S: {meaning: susceptible, position: [0, 0]}
  I: {meaning: infected, position: [1.3, 0]}
  R: {meaning: recovered, position: [2.6, 0]}
  beta: {meaning: contact rate, unit: 1/(person·month), range: [0.001, 1]}
  alpha: {meaning: births, unit: people/month, range: [0, 0.3]}
  ax: {meaning: babies born healthy, unit: people/month, range: [0, 0.1]}
  mu: {meaning: natural death rate, unit: 1/month, range: [0.01, 0.2]}
  sigma: {meaning: death rate from hepatitis, unit: 1/month, range: [0, 0.2]}
  omega: {meaning: recovery rate, unit: 1/month, range: [0, 1.5]}
  ay: {meaning: infected births per case, unit: 1/month, range: [0, 0.15]}
scenario: endemic
printed:  # the tables of results; the other printed results are in printed/asriyah2024.yaml
  cases:
    table-4-3:
      scenario: disease_free
      disease_free: {S: 0.8889}
      eigenvalues: {disease_free: [-0.0900, -0.0900, -0.0972]}
      r0: 0.778
      stable: {disease_free: yes}
    table-4-5:
      scenario: saddle
      eigenvalues: {disease_free: [-0.0700, -0.0700, 0.8914]}
      r0: 1.121
    section-4-3:
      scenario: endemic
      endemic: {S: 0.09411764706, I: 0.9176470588, R: 0.1310924370}
      stable: {endemic: yes}
