# What Asriyah, Muhtar and Arman (2024) print, in the paper's order. The sentences and captions are
# ours. Our copy mixes up a and α, so "ax" also appears there as "αx", and "α" as "a".
# The numbers behind `results` are under `printed` in ../asriyah2024.yaml.
claims:
  E1:
    where: §4.1
    statement: $E_1^*$
    formula: (ax + alpha)/mu, 0, 0
  S2:
    where: §4.2
    statement: $S_2$
    formula: (-ay + mu + omega + sigma)/beta
  I2:
    where: §4.2
    statement: $I_2$
    formula: >-
      (beta*ax + mu*ay + alpha*beta - mu^2 - mu*omega - mu*sigma)/(beta*(-ay + mu + omega + sigma))
  R2:
    where: §4.2
    statement: $R_2$
    formula: >-
      omega*(beta*ax + mu*ay + alpha*beta - mu^2 - mu*omega - mu*sigma)
      /(beta*(-ay + mu + omega + sigma)*mu)
  stability of E1:
    id: 5-1-e1-star-is-stable-if-r0-below-1-and-a-saddle-if-r0-above-1
    where: §5.1
    statement: >-
      The disease-free equilibrium is locally stable if the reproduction number is below 1, and
      unstable (a saddle) if it is above 1
    given: &net_rate that infected people recover or die faster than they have infected babies
    found: >-
      The characteristic polynomial is $(\lambda + \mu)^2\,(\lambda - m(R_0 - 1))$. So $E_1^*$ is
      stable if $R_0 < 1$, and a saddle if $R_0 > 1$.
    note: >-
      In symbols, the condition is $\mathit{ay} < \mu + \sigma + \omega$, or $m > 0$. Our formula
      for $R_0$ needs it, and both tables meet it.
    conclusion: yes
  stability of E2:
    id: 5-1-e2-star-is-stable-where-it-is-positive
    where: §5.1
    statement: The endemic equilibrium is locally stable whenever it is positive
    given: *net_rate
    found: >-
      $E_2^*$ is positive exactly when $m > 0$ and $R_0 > 1$. The trace is then negative, and the
      determinant is positive.
    note: In symbols, the condition is $\mathit{ay} < \mu + \sigma + \omega$, or $m > 0$.
    conclusion: yes

  Table 4.3:
    results:
      $S_1$: table-4-3.disease_free.S
      $\lambda_1$: table-4-3.eigenvalues.disease_free.1
      $\lambda_2$: table-4-3.eigenvalues.disease_free.2
      $\lambda_3$: table-4-3.eigenvalues.disease_free.3
      $R_0$: table-4-3.r0
      $E_1^*$ is stable: table-4-3.stable.disease_free
    cause: &printed_r0 >-
      The two printed reproduction numbers do not follow from the model, but both lead to the right
      conclusion
  Figure 4.1:
    statement: The solution goes to $E_1^*$
  Figure 4.1, S and R:
    where: Figure 4.1
    statement: $S$ and $R$ fall
    found: Neither increases at any time in the figure.
  Figure 4.1, I:
    where: Figure 4.1
    statement: $I$ declines to its equilibrium

  Table 4.5:
    results:
      $\lambda_1$: table-4-5.eigenvalues.disease_free.1
      $\lambda_2$: table-4-5.eigenvalues.disease_free.2
      $\lambda_3$: table-4-5.eigenvalues.disease_free.3
      $R_0$: table-4-5.r0
    cause: *printed_r0
  Table 4.5, saddle:
    where: Table 4.5
    statement: $E_1^*$ is a saddle
    found: It has both negative and positive eigenvalues.
  Table 4.5, S1:
    where: Table 4.5
    numbers:
      $S_1$: 0.8889
    correction: the $\mu$ of Table 4.2
    cause: Table 4.5 repeats the number of susceptible people from Table 4.3, although it has changed
  Figure 4.2, S:
    where: Figure 4.2
    statement: $S$ falls
  Figure 4.2, I:
    where: Figure 4.2
    statement: $I$ rises in the first month, and later falls
  Figure 4.2, R:
    where: Figure 4.2
    statement: $R$ rises in the first month, and later falls
  Figure 4.2:
    statement: The run ends at an equilibrium (it is $E_2^*$)

  §4.3:
    results:
      $S_2$: section-4-3.endemic.S
      $I_2$: section-4-3.endemic.I
      $R_2$: section-4-3.endemic.R
      $E_2^*$ is stable at Table 4.4: section-4-3.stable.endemic
  Table 4.6:
    statement: The eigenvalues at $E_2^*$
    missing: Our copy lacks this table.
    cause: Table 4.6 is missing from our copy of the paper
  Figure 4.3, S and R:
    where: Figure 4.3
    statement: $S$ falls at first; $R$ rises in the first month, and later falls
  Figure 4.3, I:
    where: Figure 4.3
    statement: $I$ declines to its equilibrium
  Figure 4.4:
    statement: The orbit goes to $E_2^*$

  model, restated:
    where: §5.1
    statement: The model, restated
    # Our copy has "pαl", with the letter l for I.
    formula: >-
      alpha - beta*S*I - mu*S + ax;
      beta*S*I + p*alpha*I - mu*I - sigma*I - omega*I;
      omega*I - mu*R
    corrected: >-
      alpha - beta*S*I - mu*S + ax;
      beta*S*I + ay*I - mu*I - sigma*I - omega*I;
      omega*I - mu*R
    cause: The conclusion writes infection at birth with a different parameter from the model's
  E1, restated:
    where: §5.1
    statement: $E_1^*$, restated
    formula: (ax + alpha)/mu, 0, 0

figures:
  diagram: The three compartments and the flows between them. This diagram is ours.
  figure-4.1: >-
    Figure 4.1. With Table 4.2, the solution goes to the disease-free point. Each panel shows one
    compartment, and the dotted line is its value at the equilibrium.
  figure-4.2: >-
    Figure 4.2. With Table 4.4, the run starts with 50 susceptible, 5 infected and 2 recovered
    people. The left panel shows the fast outbreak. The right panel shows the slow approach to the
    endemic point (dotted lines), on a logarithmic scale.
  figure-4.3: >-
    Figure 4.3. With Table 4.4, the run starts with 70 susceptible, 5 infected and 4 recovered
    people. The outbreak is larger, but it ends at the same endemic point (dotted lines).
  figure-4.4: >-
    Figure 4.4. The orbit of the same run. The square is its start, and the red circle is the
    endemic point.
  levers: >-
    The elasticities of the reproduction number, with Table 4.4. A bar to the right means that
    increasing the parameter increases the reproduction number. A bar to the left means that it
    decreases the reproduction number.
  threshold: >-
    The reproduction number for each recovery rate and contact rate. It equals 1 on the solid line.
    The infection dies out in the blue region, below that line. The circle marks Table 4.4.
  uncertainty: >-
    Left: the number of cases when every parameter varies by up to 20%. Right: how much each
    parameter affects the final number of cases.
  bowl: >-
    The Lyapunov function is constant on each grey curve. Two solutions start at the squares, and
    end at the endemic point (the dot). Both axes are logarithmic. This figure is ours.
