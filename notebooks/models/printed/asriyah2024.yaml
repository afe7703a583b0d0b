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
    where: §5.1
    statement: $E_1^*$ is stable if $R_0 < 1$, and a saddle if $R_0 > 1$
    given: &net_rate $\mathit{ay} < \mu + \sigma + \omega$ (that is, $m > 0$)
    found: The characteristic polynomial is $(\lambda + \mu)^2\,(\lambda - m(R_0 - 1))$.
    note: The condition comes with our formula for $R_0$, and both tables meet it.
    conclusion: yes
  stability of E2:
    where: §5.1
    statement: $E_2^*$ is stable where it is positive
    given: *net_rate
    found: The point is positive exactly when $m > 0$ and $R_0 > 1$, and then both tests pass.
    conclusion: yes

  Table 4.3:
    results:
      $S_1$: table-4-3.disease_free.S
      $\lambda_1$: table-4-3.eigenvalues.disease_free.1
      $\lambda_2$: table-4-3.eigenvalues.disease_free.2
      $\lambda_3$: table-4-3.eigenvalues.disease_free.3
      $R_0$: table-4-3.r0
      $E_1^*$ is stable: table-4-3.stable.disease_free
    cause: The two printed values of R₀ do not follow from the model, but both lead to the right conclusion
  Figure 4.1:
    statement: The solution goes to $E_1^*$
  Figure 4.1, S and R:
    where: Figure 4.1
    statement: $S$ and $R$ fall
    found: Neither rises at any time shown.
  Figure 4.1, I:
    where: Figure 4.1
    statement: $I$ declines to its equilibrium

  Table 4.5:
    results:
      $\lambda_1$: table-4-5.eigenvalues.disease_free.1
      $\lambda_2$: table-4-5.eigenvalues.disease_free.2
      $\lambda_3$: table-4-5.eigenvalues.disease_free.3
      $R_0$: table-4-5.r0
    cause: The two printed values of R₀ do not follow from the model, but both lead to the right conclusion
  Table 4.5, saddle:
    where: Table 4.5
    statement: $E_1^*$ is a saddle
    found: It has eigenvalues of both signs.
  Table 4.5, S1:
    where: Table 4.5
    numbers:
      $S_1$: 0.8889
    correction: the $\mu$ of Table 4.2
    cause: Table 4.5 repeats S₁ from Table 4.3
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
    cause: Table 4.6 is missing from our copy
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
    cause: The conclusion writes pα where the model has ay
  E1, restated:
    where: §5.1
    statement: $E_1^*$, restated
    formula: (ax + alpha)/mu, 0, 0

figures:
  diagram: The three compartments and the flows between them (ours).
  figure-4.1: Figure 4.1. With Table 4.2, the population shrinks to the disease-free point.
  figure-4.2: >-
    Figure 4.2. With Table 4.4, from (50, 5, 2): a fast outbreak, then a slow decline to the endemic
    levels (dotted). The right panel has a logarithmic scale.
  figure-4.3: >-
    Figure 4.3. With Table 4.4, from (70, 5, 4). A larger outbreak ends at the same endemic levels
    (dotted).
  figure-4.4: Figure 4.4. The orbit from (70, 5, 4), with the endemic point ringed in red.
  levers: >-
    Elasticities of R₀: the percentage by which it changes when a parameter grows by one per cent.
  threshold: >-
    R₀ against recovery and contact. The infection dies out in the blue region, below the black
    line.
  uncertainty: >-
    Cases when every parameter varies by ±20%, and the parameters that decide their final number.
  bowl: >-
    Lines on which L is constant (grey), and two solutions (ours). Each crosses the lines inwards
    only, and ends at the endemic point.
