# What Side (2015) prints. Our copy keeps the Latin letters and digits of each formula. The Greek
# letters, the signs and most brackets are our reconstruction from the prose, and lam is the lost
# letter λ in the flow from S to E.
claims:
  system (5):
    where: eqs. (1)–(5)
    statement: The four equations
    missing: >-
      Our copy lost their Greek letters, signs and brackets. Ours agree with the prose and with what
      is left, but cannot be compared letter by letter.
    cause: &lost Our copy lost the Greek letters, and one of them can be read in two ways
  R from the total:
    where: eq. (5)
    statement: $R$ from the total
    formula: N - (S + E + I)
  (5) is nonlinear:
    where: eq. (5)
    statement: System (5) is nonlinear
    given: $N = S + E + I + R$
    found: Under both readings, the second derivative of $R'$ in $S$ is positive.
    note: If $N$ is held constant, as it is later, this too turns on the lost letter.
    conclusion: yes
  transmission:
    where: Conclusion
    statement: The system models transmission (*penularan*) between people
    missing: >-
      It does if the lost letter is a force of infection, and does not if it is a constant. Our copy
      cannot decide.
    cause: *lost
    conclusion: yes
  z:
    where: eq. (6)
    statement: The definition of $z$
    formula: I/N
    corrected: R/N
    note: The paper's own equation for $z$ is that of the recovered.
    cause: The share z is defined as I/N, where R/N is meant
  dx/dt:
    where: eq. (6)
    statement: The Latin factors of $dx/dt$, for a constant $N$
    formula: (1 - rho)*mu*x + p1*x - (lam + p2 + mu)*x
    corrected: (1 - rho)*mu*N*x + p1*x - (lam + p2 + mu)*x
    note: The equation for $z$ keeps this factor, and the text defines no new letter to absorb it.
    cause: The factor N is dropped from the births in dx/dt
  du/dt:
    where: eq. (6)
    statement: The Latin factors of $du/dt$, for a constant $N$
    formula: lam*x + p1*u - (sigma + p2 + mu)*u
  dy/dt:
    where: eq. (6)
    statement: The Latin factors of $dy/dt$, for a constant $N$
    formula: sigma*u + p1*y - (gamma + P2 + mu)*y
    corrected: sigma*u + p1*y - (gamma + p2 + mu)*y
    note: The capital is in (3), (5) and (7) too. The prose has $p_2$.
    cause: A capital P₂ stands for p₂
  dz/dt:
    where: eq. (6)
    statement: The Latin factors of $dz/dt$, for a constant $N$
    formula: rho*mu*N*x + gamma*y + p1*z - (p2 + mu)*z
  rescaling:
    where: eq. (6)
    statement: Dividing (5) by $N$ gives the rates of the shares
    found: Under both readings, each equation lacks its own share times $-N'/N$.
    note: It would hold for a constant $N$.
    cause: The rescaling leaves out the change in N
  z can be dropped:
    where: eq. (7)
    statement: The equation for $z$ can be dropped from (6)
    given: a constant $N$
    found: Under both readings, the other three do not contain $z$.
  four to three:
    where: Conclusion
    statement: The four equations of (5) reduce to three, as the recovered are immune
    given: a constant $N$
    found: Under both readings, the first three then do not contain $R$.
    note: The paper treats $N$ as a constant in this step, but does not say so.
    conclusion: yes
  (7) is nonlinear:
    where: eq. (7)
    statement: System (7) is nonlinear
    missing: >-
      It is nonlinear if the lost letter is a force of infection, and linear if it is a constant.
      Our copy cannot decide.
    cause: *lost
    conclusion: yes
figures:
  figure-1: Figure 1. The textbook SEIR model, in shares of the population (ours).
  figure-2: >-
    Figure 2. The paper's model as we reconstruct it, in the first reading. The Greek letters are
    ours. In the second reading, βS becomes βSI/N.
  as-reconstructed: >-
    System (5) under each reading of the lost letter, as shares of the population (our simulation;
    every value is illustrative).
  migration: >-
    The share of newborns to vaccinate, against net migration (our extension; illustrative values).
  threshold: >-
    R₀ against vaccination and transmission (our extension; illustrative values). The infection dies
    out in the blue region.
  levers: Elasticities of R₀ (our extension; illustrative values).
  uncertainty: >-
    The infected share when every parameter varies by ±20%, and the parameters that decide where it
    ends (our extension; illustrative values).
