# A made-up paper, with an entry of each kind and every key that an entry may have.
claims:
  eq. (4):
    statement: $R_0$
    formula: beta*sigma/((sigma + mu)*g)
  matrix:
    where: §3.1
    statement: $V$
    formula: sigma + mu, 0; -sigma, g
  S star:
    where: §3.2
    statement: $S^*/N$
    formula: sigma + mu*g/(beta*sigma)
    corrected: (sigma + mu)*g/(beta*sigma)
    cause: a bracket is missing
  Table 2:
    numbers: {$1/\gamma$: 10.0, $1/\sigma$: 4.0}
    correction: $\sigma = 0.25$
  Table 3:
    results: {$R_0$: table-2.r0}
  Theorem 1:
    id: first-theorem
    statement: Every case recovers
    found: Some die first.
    note: The share is small.
    decisive: yes
    conclusion: yes
  Table 4:
    statement: The eigenvalues at $E^*$
    says: a table that our copy lacks
    missing: There is nothing to compare with.
figures:
  figure-1: Figure 1. The compartments and the flows between them.
