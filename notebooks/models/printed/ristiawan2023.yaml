# What Ristiawan, Wahyudi and Selvia (2023) print. g is their alpha + mu + omega + gamma + rho. The
# endemic point has s* written out inside e*, i* and r*; here that part is s_star. The printed
# numbers are in ../ristiawan2023.yaml.
claims:
  N varies:
    where: §3.1
    statement: $N$ is not constant
    found: It falls whenever anyone is infected.
  eq. (2):
    statement: System (2) is system (1) in fractions
    found: Each equation lacks $(\alpha + \omega)\,i$ times its own state.
    cause: The rescaling leaves out the change in N, which matters little at these values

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
    cause: The formula for r* lacks a bracket, perhaps only in our copy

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
    cause: &coupling The proof of Theorem 1 treats the Jacobian as triangular; the theorem is true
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
    note: The theorem is true; a proof follows.
    cause: *coupling
  R0 rearranged:
    where: §3.2
    statement: $R_0 < 1$ rearranged to $g\lambda_2 + \beta\sigma < 0$
    formula: g*(beta*delta - (mu + sigma)) + beta*sigma
  Theorem 1:
    statement: $E^0$ is stable if $R_0 < 1$, and unstable if $R_0 > 1$
    found: Below the threshold $c_1$ and $c_0$ are positive, and above it $c_0$ is negative.
    conclusion: yes
  last line:
    where: Theorem 1
    statement: "The proof's last line: if $R_0 > 1$, $E^0$ is stable"
    found: One eigenvalue is then positive, as the same sentence says.
    note: Read "unstable", as in the theorem itself.
    cause: The proof's last line says stable, where unstable is meant

  # Sections 3.3 and 3.4
  Table 3:
    where: §3.3
    results:
      $R_0$: table-3.r0
      $s^*$: table-3.endemic.s
      $e^*$: table-3.endemic.e
      $i^*$: table-3.endemic.i
      $r^*$: table-3.endemic.r
    cause: &rounding The tables round a recovery rate, and the results use more of its digits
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
    missing: The paper reads this from its figure, and gives no tolerance.
    cause: The time to settle depends on a tolerance that the paper does not give
  stays:
    where: Figure 2
    statement: The disease stays, at $E^*$
  fades:
    where: Figure 3
    statement: The solution goes to $E^0$

  # Sections 3.5 and 4
  strongest:
    where: §3.5
    statement: Of $\beta$, $\delta$ and $\sigma$, $\beta$ affects $R_0$ most
    conclusion: yes
  sooner:
    where: §3.5
    statement: The less contact, the sooner the disease disappears
    given: $R_0 < 1$ and a start near $E^0$
    found: Near $E^0$, cases decay at the rate $-\lambda$, which rises as $\beta$ falls.
    note: &larger_root At the larger root, $v$ and $w$ are positive, as section 3.5 shows.
  faster:
    where: §4
    statement: The higher $\beta$, the faster the disease spreads
    given: $R_0 > 1$ and a start near $E^0$
    found: Near $E^0$, cases grow at the rate $\lambda$, which rises with $\beta$.
    note: *larger_root
  E* is stable:
    where: §4
    statement: $E^*$ is locally stable when $R_0 > 1$
    conclusion: yes
  higher R0:
    where: §4
    statement: The higher $\beta$, the higher $R_0$
    found: The derivative of $R_0$ in $\beta$ is positive.
  control:
    where: §4
    statement: Cutting contact brings the spread under control
    found: $R_0$ is proportional to $\beta$, so a large enough cut always takes it below 1.
    conclusion: yes

figures:
  figure-1: Figure 1. The four compartments and the flows between them.
  counts-and-fractions: How far the two systems part, with Table 3 (ours).
  figure-2: >-
    Figure 2. With Table 3, an outbreak is followed by damped swings towards the endemic point.
  figure-3: Figure 3. With Table 4, the population returns to the disease-free point.
  figure-4: >-
    Figure 4. R₀ as β, δ or σ runs from 0 to 1, with the rest of Table 4 fixed. Only β can take it
    past the dotted threshold.
  levers: >-
    Elasticities of R₀ at Table 4; that of ω is too small to show. They are the same at Table 3,
    because R₀ is proportional to β.
  threshold: >-
    R₀ against treatment and contact. The infection dies out in the blue region, below the black
    line.
  uncertainty: >-
    The infected share when every parameter varies by ±20%, and the parameters that decide where it
    ends.
