# What Ristiawan, Wahyudi and Selvia (2023) print. g is their alpha + mu + omega + gamma + rho. The
# endemic point has s* written out inside e*, i* and r*; here that part is s_star. The printed
# numbers are in ../ristiawan2023.yaml.
claims:
  N varies:
    where: §3.1
    statement: $N$ is not constant
    found: $N$ decreases whenever anyone is infected.
  eq. (2):
    statement: System (2) is system (1) in fractions
    found: In each equation, the missing term is $(\alpha + \omega)\,i$ times that equation's fraction.
    cause: >-
      The equations for fractions leave out the change in the total population, but the error is
      very small with the paper's values

  # Section 3.2
  F:
    where: §3.2
    statement: $F$
    formula: beta*delta*s, beta*s; 0, 0
  V:
    where: §3.2
    statement: $V$
    formula: -(mu + sigma), 0; sigma, -g
  next generation matrix:
    where: §3.2
    statement: $-FV^{-1}$
    formula: beta*delta*s/(mu + sigma) + beta*s*sigma/((mu + sigma)*g), beta*s/g; 0, 0
  E0:
    where: eqs. (4), (5)
    statement: The disease-free point $E^0$
    formula: 1, 0, 0, 0
  R0:
    where: §3.2
    statement: $R_0$
    formula: beta*delta/(mu + sigma) + beta*sigma/((mu + sigma)*g)
  s*:
    where: §3.2
    statement: $s^*$
    formula: ((mu + sigma)*g/sigma)/(beta*(1 + delta*g/sigma))
  e*:
    where: §3.2
    statement: $e^*$
    formula: (mu - mu*s_star)/(mu + sigma)
  i*:
    where: §3.2
    statement: $i^*$
    formula: (mu - mu*s_star)/((mu + sigma)*g/sigma)
  r*:
    where: §3.2
    statement: $r^*$
    formula: ((gamma + rho)*1 - s_star)/((mu + sigma)*g/sigma)
    corrected: ((gamma + rho)*(1 - s_star))/((mu + sigma)*g/sigma)
    cause: >-
      The formula for the recovered fraction at the endemic equilibrium lacks a pair of brackets,
      perhaps only in our copy

  # Theorem 1
  J:
    where: §3.2
    statement: The Jacobian $J$
    formula: >-
      -mu - beta*(i + delta*e), -beta*s*delta, -beta*s, 0;
      beta*(i + delta*e), beta*s*delta - (mu + sigma), beta*s, 0;
      0, sigma, -g, 0;
      0, 0, gamma + rho, -mu
  J(E0):
    where: §3.2
    statement: $J(E^0)$
    formula: >-
      -mu, -beta*delta, -beta, 0;
      0, beta*delta - (mu + sigma), beta, 0;
      0, sigma, -g, 0;
      0, 0, gamma + rho, -mu
  eq. (6):
    statement: The characteristic polynomial
    formula: (lambda + mu)*(lambda + (mu + sigma) - beta*delta)*(lambda + g)*(lambda + mu)
    cause: &coupling >-
      The proof of Theorem 1 leaves out one term, so two of its eigenvalues are wrong, but the
      theorem itself is true
  lambda1:
    formula: -mu
  lambda2:
    formula: beta*delta - (mu + sigma)
  lambda3:
    formula: -g
  lambda1 is a root:
    where: eq. (6)
    statement: $\lambda_1 = \lambda_4 = -\mu$ is an eigenvalue
  lambda2 is a root:
    where: eq. (6)
    statement: $\lambda_2 = \beta\delta - (\mu + \sigma)$ is an eigenvalue
    cause: *coupling
  lambda3 is a root:
    where: eq. (6)
    statement: $\lambda_3 = -g$ is an eigenvalue
    cause: *coupling
  proof of Theorem 1:
    where: Theorem 1
    statement: The proof of Theorem 1
    note: The theorem itself is true, and we give another proof.
    cause: *coupling
  R0 rearranged:
    where: §3.2
    statement: $R_0 < 1$ rearranged to $g\lambda_2 + \beta\sigma < 0$
    formula: g*(beta*delta - (mu + sigma)) + beta*sigma
  Theorem 1:
    id: theorem-1-e-0-is-stable-if-r0-below-1-and-unstable-if-r0-above-1
    statement: >-
      The disease-free equilibrium is locally stable if the reproduction number is below 1, and
      unstable if it is above 1
    found: >-
      If $R_0 < 1$, then $c_1$ and $c_0$ are positive, so $E^0$ is locally stable. If $R_0 > 1$,
      then $c_0$ is negative, so $E^0$ is unstable.
    conclusion: yes
  last line:
    where: Theorem 1
    statement: "The proof's last line: if $R_0 > 1$, $E^0$ is stable"
    found: One eigenvalue is then positive, as the same sentence says.
    note: The right word is "unstable", as in the theorem itself.
    cause: The last line of the proof of Theorem 1 says stable, where it should say unstable

  # Sections 3.3 and 3.4
  Table 3:
    where: §3.3
    results:
      $R_0$: table-3.r0
      $s^*$: table-3.endemic.s
      $e^*$: table-3.endemic.e
      $i^*$: table-3.endemic.i
      $r^*$: table-3.endemic.r
    cause: &rounding >-
      The tables show a rounded recovery rate, and the printed results follow from a value with
      more digits
  Table 4:
    where: §3.4
    results:
      $R_0$: table-4.r0
      $E^0$ is stable: table-4.stable.disease_free
    cause: *rounding
  peak:
    where: Figure 2
    statement: $i$ peaks before day 50
  settling:
    where: Figure 2
    statement: $i$ settles after more than 350 days
    missing: >-
      The paper reads this time from its figure, and does not say how close to the equilibrium the
      solution must be.
    cause: >-
      The paper gives a time for reaching the equilibrium, but does not say how close the solution
      must be
  stays:
    where: Figure 2
    statement: The disease stays, at $E^*$
  fades:
    where: Figure 3
    statement: The solution goes to $E^0$

  # Sections 3.5 and 4
  strongest:
    id: 3-5-of-beta-delta-and-sigma-beta-affects-r0-most
    where: §3.5
    statement: >-
      Of the three parameters that the paper compares, the transmission rate affects the
      reproduction number most
    conclusion: yes
  sooner:
    where: §3.5
    statement: The less contact, the sooner the disease disappears
    given: $R_0 < 1$ and a start near $E^0$
    found: Near $E^0$, the cases decrease at the rate $-\lambda$, which is larger when $\beta$ is smaller.
    note: &larger_root Step 2 in section 3.5 shows that $v$ and $w$ are positive.
  faster:
    where: §4
    statement: The higher $\beta$, the faster the disease spreads
    given: $R_0 > 1$ and a start near $E^0$
    found: Near $E^0$, the cases increase at the rate $\lambda$, which is larger when $\beta$ is larger.
    note: *larger_root
  E* is stable:
    id: 4-e-star-is-locally-stable-when-r0-above-1
    where: §4
    statement: The endemic equilibrium is locally stable if the reproduction number is above 1
    note: So $E^*$ is locally stable whenever $R_0 > 1$.
    conclusion: yes
  higher R0:
    where: §4
    statement: The higher $\beta$, the higher $R_0$
    found: The derivative of $R_0$ with respect to $\beta$ is positive.
  control:
    id: 4-cutting-contact-brings-the-spread-under-control
    where: §4
    statement: Reducing contact can control the spread of the disease
    found: $R_0$ is proportional to $\beta$, so a large enough reduction always brings it below 1.
    conclusion: yes

figures:
  figure-1: Figure 1. The four compartments and the flows between them.
  counts-and-fractions: >-
    The two systems with Table 3. Left: each fraction (or share) in system (1), minus the same
    fraction in system (2). Right: the population of system (1) divided by its initial size, and the
    sum of the fractions in system (2). This figure is ours.
  figure-2: >-
    Figure 2. With Table 3, there is an outbreak. The four fractions then approach the endemic
    point, in oscillations that become smaller.
  figure-3: Figure 3. With Table 4, the solution goes to the disease-free point.
  figure-4: >-
    Figure 4. Each curve shows the reproduction number when one parameter goes from 0 to 1, and the
    others keep their values from Table 4. The dotted line marks the value 1. Only the curve for the
    transmission rate crosses it.
  levers: >-
    The elasticities of the reproduction number, which are the same for Tables 3 and 4. A bar to the
    right means that increasing the parameter increases the reproduction number, and a bar to the
    left means that it decreases it. The elasticity to the death rate with treatment is too small to
    show.
  threshold: >-
    The reproduction number for each rate of recovery with treatment and each transmission rate. It
    equals 1 on the solid line. The infection dies out in the blue region, below that line. The
    circle marks Table 3.
  uncertainty: >-
    Left: the infected fraction when every parameter varies by up to 20%. Right: how much each
    parameter affects its final value.
