# What Side (2015) prints. Our copy keeps the Latin letters and digits of each formula. The Greek
# letters, the signs and most brackets are our reconstruction from the prose, and lam is the lost
# letter λ in the flow from S to E.
claims:
  system (5):
    where: eqs. (1)–(5)
    statement: The four equations
    missing: >-
      Our copy lost the Greek letters, signs and brackets of these equations. Our reconstruction
      agrees with the paper's text and with the letters that remain, but we cannot compare it letter
      by letter.
    cause: &lost >-
      Our copy of the paper lost its Greek letters, and one of them has two possible meanings
  R from the total:
    id: eq-5-r-from-the-total
    where: eq. (5)
    statement: The formula for $R$ in terms of the total $N$
    formula: N - (S + E + I)
  (5) is nonlinear:
    id: eq-5-system-5-is-nonlinear
    where: eq. (5)
    statement: The system of four equations is nonlinear
    given: that the population size is the sum of the four groups
    found: >-
      With $N = S + E + I + R$, the second derivative of $R'$ with respect to $S$ is positive in
      both readings.
    note: >-
      Later the paper holds $N$ constant. In that case, this claim also depends on the lost letter.
    conclusion: yes
  transmission:
    where: Conclusion
    statement: The system models transmission (*penularan*) between people
    missing: >-
      The claim is true if the lost letter is a force of infection, and false if it is a constant.
      We cannot decide this from our copy.
    cause: *lost
    conclusion: yes
  z:
    where: eq. (6)
    statement: The definition of $z$
    formula: I/N
    corrected: R/N
    note: >-
      The paper prints $z = I/N$, but its own equation for $z$ describes the people who have
      recovered.
    cause: The recovered share is defined with the letter for the infected group
  dx/dt:
    id: eq-6-the-latin-factors-of-dx-dt-for-a-constant-n
    where: eq. (6)
    statement: The Latin letters in the equation for $x'$, for a constant $N$
    formula: (1 - rho)*mu*x + p1*x - (lam + p2 + mu)*x
    corrected: (1 - rho)*mu*N*x + p1*x - (lam + p2 + mu)*x
    note: >-
      The factor $N$ is missing from the births. The equation for $z$ has this factor, and the text
      does not define a new letter that could include it.
    cause: In the equation for the susceptible share, the births lack one factor
  du/dt:
    id: eq-6-the-latin-factors-of-du-dt-for-a-constant-n
    where: eq. (6)
    statement: The Latin letters in the equation for $u'$, for a constant $N$
    formula: lam*x + p1*u - (sigma + p2 + mu)*u
  dy/dt:
    id: eq-6-the-latin-factors-of-dy-dt-for-a-constant-n
    where: eq. (6)
    statement: The Latin letters in the equation for $y'$, for a constant $N$
    formula: sigma*u + p1*y - (gamma + P2 + mu)*y
    corrected: sigma*u + p1*y - (gamma + p2 + mu)*y
    note: The capital letter $P_2$ also appears in (3), (5) and (7). The text has $p_2$.
    cause: In the equations for the infected group, the emigration rate has a capital letter
  dz/dt:
    id: eq-6-the-latin-factors-of-dz-dt-for-a-constant-n
    where: eq. (6)
    statement: The Latin letters in the equation for $z'$, for a constant $N$
    formula: rho*mu*N*x + gamma*y + p1*z - (p2 + mu)*z
  rescaling:
    id: eq-6-dividing-5-by-n-gives-the-rates-of-the-shares
    where: eq. (6)
    statement: Dividing system (5) by $N$ gives the derivatives of the shares
    found: >-
      In both readings, each equation lacks one term, which is its own share multiplied by $-N'/N$.
    note: The step would be right if $N$ were constant.
    cause: The equations for the shares of the population ignore that the total population changes
  z can be dropped:
    id: eq-7-the-equation-for-z-can-be-dropped-from-6
    where: eq. (7)
    statement: The equation for $z$ can be removed from system (6)
    given: &constant that the total population is held constant
    found: In both readings, with a constant $N$, the other three equations do not contain $z$.
  four to three:
    id: conclusion-the-four-equations-of-5-reduce-to-three-as-the-recovered-are-immune
    where: Conclusion
    statement: The four equations can be reduced to three because recovered people are immune
    given: *constant
    found: >-
      In both readings, with a constant $N$, the first three equations of (5) do not contain $R$.
    note: The paper treats $N$ as a constant in this step, but does not say so.
    conclusion: yes
  (7) is nonlinear:
    id: eq-7-system-7-is-nonlinear
    where: eq. (7)
    statement: The reduced system of three equations is nonlinear
    missing: >-
      System (7) is nonlinear if the lost letter is a force of infection, and linear if it is a
      constant. We cannot decide this from our copy.
    cause: *lost
    conclusion: yes
figures:
  figure-1: >-
    Figure 1. The textbook SEIR model, in shares of the population (our drawing).
  figure-2: >-
    Figure 2. Our reconstruction of the paper's model, in the first reading. The Greek letters are
    our choice. In the second reading, the flow from the first box to the second is also multiplied
    by the infected share of the population.
  as-reconstructed: >-
    System (5) in each reading of the lost letter, as shares of the population (our simulation, with
    example values).
  migration: >-
    The share of newborns who must be vaccinated, for different rates of net migration (our
    extension, with example values).
  threshold: >-
    The reproduction number for different levels of vaccination and transmission (our extension,
    with example values). The infection dies out in the blue region, and persists in the orange
    region.
  levers: >-
    The elasticities of the reproduction number (our extension, with example values).
  uncertainty: >-
    The infected share when every parameter varies by up to 20%, and the effect of each parameter on
    the final share (our extension, with example values).
