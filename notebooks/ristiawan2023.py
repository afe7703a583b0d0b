# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown] tags=["run"]
# # Ristiawan et al. 2023: acute hepatitis of unknown cause
#
# R. Ristiawan, F. Wahyudi and N. Selvia, "Analisis Model Matematika dan Simulasi Pada Penyebaran
# Hepatitis Non HepA-E Akut di Indonesia", *Faktor Exacta*, accepted December 2023.

# %% [markdown] tags=["summary"]
# The paper models the acute hepatitis of unknown cause that affected children in 2022. **Its
# conclusion is right: the disease dies out if each case causes fewer than one new case, and
# reducing contact lowers that number most.**
#
# The paper's theorem on stability is true, but its proof leaves out a term, so we give another
# proof. Its equations for fractions of the population are only an approximation, although a very
# close one. There are also two typos, and small differences due to rounding. The authors have not
# reviewed these findings.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Makalah ini memodelkan hepatitis akut yang tidak diketahui penyebabnya, yang
# > menyerang anak-anak pada tahun 2022. **Kesimpulannya benar: penyakit akan hilang jika setiap
# > kasus menimbulkan kurang dari satu kasus baru, dan pembatasan kontak paling besar pengaruhnya
# > dalam menurunkan angka itu.**
# >
# > Teorema kestabilan dalam makalah ini benar, tetapi buktinya kurang satu suku, sehingga kami
# > memberikan bukti lain. Persamaan untuk proporsi populasi hanya merupakan hampiran, meskipun
# > selisihnya sangat kecil. Selain itu, terdapat dua salah tulis dan selisih kecil akibat
# > pembulatan. Temuan ini belum ditinjau oleh para penulis.
#
# The parameters cell below is used only by "Your scenario" at the end. Changing it cannot change a
# verdict.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/ristiawan2023/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.04}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.04}}]

# %% tags=["run"]
import numpy as np
import sympy as sp

import hepnb
from hepnb.notebook import Paper, critical_value, factor, hurwitz, plot, positive, say, vary_inputs

paper = Paper("ristiawan2023")
model = paper.model

# %% [markdown]
# ## What if?
#
# With the paper's Table 3 the infection is endemic, which means that it stays in the population.
# The sliders open with recovery by treatment doubled from day 365. Move them, and watch the *basic
# reproduction number* $R_0$: the number of new cases that one case causes when everyone else can be
# infected.
#
# The count of infections can be more than 100,000 per 100,000 people, because newborns keep
# replacing the people who die.

# %%
paper.explore(sliders=["rho", "beta", "delta"])

# %% [markdown]
# ## 3.1 The model (*formulasi model*)
#
# The numbered headings follow the sections of the paper. If ideas such as equilibrium and stability
# are new to you, read [Asriyah's notebook](asriyah2024.ipynb) first.
#
# ### In numbers of people
#
# The model divides the population into four groups, called *compartments*. People are susceptible
# ($S$, *rentan*), exposed ($E$, *terpapar*), infected ($I$, *terinfeksi*) or recovered ($R$,
# *sembuh*). An exposed person has the infection but has no symptoms yet, and an infected person has
# symptoms. The total population is $N = S + E + I + R$.
#
# - **Transmission.** Infected people pass on the infection at the rate $\beta$. Exposed people also
#   pass it on, but at the lower rate $\delta\beta$.
# - **Symptoms.** Exposed people develop symptoms at the rate $\sigma$.
# - **Recovery.** Infected people recover at the rate $\gamma$ without treatment, and at the rate
#   $\rho$ with treatment.
# - **Death from the disease.** Infected people die of it at the rate $\alpha$ without treatment,
#   and at the rate $\omega$ with treatment.
# - **Birth and natural death.** Both happen at the same rate, $\mu$.
#
# These assumptions give the paper's system (1).

# %%
counts = Paper("ristiawan2023", variant="counts")
counts.show_system(counts.model.equations)

# %% [markdown]
# In the diagram, each box is a compartment and each arrow is a flow of people. The births, $\mu N$,
# exactly replace the natural deaths in the four compartments.

# %%
table3, table4 = paper.scenario("endemic"), paper.scenario("disease_free")
thousand = {x.upper(): 1000 * share for x, share in table3.initial.items()}
people = counts.scenario(values=table3.values, initial=thousand, t_end=table3.t_end)
paper.figure("figure-1", plot.diagram(people))

# %% [markdown]
# The paper has two tables of values, which differ only in the transmission rate $\beta$. The tables
# give no units. We read the rates as per day, because the paper's text measures time in days.

# %%
paper.show_symbols({"Table 3": table3, "Table 4": table4})
say(rf"With these values, the average lifetime is $1/\mu = {1 / table3.values['mu']:.0f}$ days. So "
    "people are replaced by susceptible newborns much faster than in a real population. This "
    "keeps the number of cases high, as exercise 3 shows.")

# %% [markdown]
# ### In fractions (*penskalaan*)
#
# The paper notes that $N$ is not constant, because people die of the disease. To check this, we add
# the four equations. All the terms cancel, except the deaths from the disease.

# %%
dN = factor(sum(counts.model.rates.values()))
counts.show({r"\frac{dN}{dt}": dN})
paper.printed("N varies", positive(-dN))

# %% [markdown]
# So the population becomes smaller as long as anyone is infected. This means that system (1) has no
# *endemic equilibrium*, which is a state with some infection at which nothing changes. Only the
# *fraction* of the population in each compartment can become constant. The figures call this
# fraction a *share*.
#
# The paper changes to the fractions $s = S/N$, $e = E/N$, $i = I/N$ and $r = R/N$. It gets
# system (2), and uses it for the rest of its analysis. The short name $g$ is the total rate at
# which people leave the infected compartment.

# %%
s, e, i, r = X = model.states
beta, delta, sigma, mu, g = model.symbols("beta delta sigma mu g")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))
paper.show_system(dict(zip(X, f, strict=True)))
paper.show(model.definitions)

# %% [markdown]
# System (2) is what we get if we divide each equation of (1) by $N$. That would be exact if $N$
# were constant. But $N$ changes, so we need the quotient rule. With a prime for the derivative with
# respect to time, it gives
#
# $$s' = \frac{S'}{N} - s\,\frac{N'}{N}.$$
#
# System (2) has only the first term. Since $N'/N = -(\alpha + \omega)i$, the second term is
# $(\alpha + \omega)si$. It has a simple meaning: when infected people die, those who remain become
# a larger fraction of the population.
#
# The same happens in the other three equations. The vector $D$ below is the exact right-hand side
# minus the right-hand side of (2). It has one row for each equation.

# %%
N = paper.let("N")
as_shares = dict(zip(counts.model.states, N * sp.Matrix(X), strict=True))
in_counts = sp.Matrix(list(counts.model.equations.values()))
rescaled = (in_counts / N - sp.Matrix(X) * dN / N).subs(as_shares)
lacking = (rescaled - f.subs(model.definitions)).applyfunc(factor)
paper.show({"D": lacking})
paper.printed("eq. (2)", paper.identical(lacking, 0))

# %% [markdown]
# Does this change the paper's main results? Those are its formula for $R_0$, and its Theorem 1 on
# stability. Both describe a population with very few cases, where $e$ and $i$ are small. They use
# only the *linear* terms of the equations, because a product of two small numbers is much smaller
# than either.

# %%
paper.confirm("In the equations for $e$ and $i$, the missing terms are multiples of $ei$ and "
              "$i^2$, so they have no linear part. Therefore $R_0$ and Theorem 1 are the same with "
              "these terms and without them.",
              paper.identical(lacking[1:3, :].jacobian(X).subs({e: 0, i: 0}), 0))

# %% [markdown]
# How large is the error when there are many cases? We solve both systems with the values of
# Table 3. Then we divide the solution of (1) by $N$, and compare it with the solution of (2). We
# also add up the four fractions of (2). Exact fractions would always add up to 1.

# %%
days = np.linspace(0, 1500, 1501)
scaled, counted = hepnb.simulate(table3, days), hepnb.simulate(people, days)
population, total = counted.y.sum(axis=0), scaled.y.sum(axis=0)
gaps = counted.y / population - scaled.y
say(f"The largest difference in any fraction is {abs(gaps).max():.4f}. The sum of the four "
    f"fractions of (2) approaches {total[-1]:.4f}.")

# %%
figure, (left, right) = plot.panels(1, 2)
left.plot(days, 100 * gaps.T, label=["$s$", "$e$", "$i$", "$r$"])
left.set(title="Share in (1) minus share in (2)", xlabel="$t$, time (day)")
left.set_ylabel("percentage points")
left.legend(ncols=2)
right.plot(days, population / population[0], label="$N(t)/N(0)$ in (1)")
right.plot(days, total, label="$s + e + i + r$ in (2)")
right.set(title="The totals", xlabel="$t$, time (day)", ylabel="total")
right.legend()
paper.figure("counts-and-fractions", figure)

# %% [markdown]
# The error is very small, because very few people die of the disease. So the approximation does no
# harm here, although it would for a more deadly disease. From here on we use system (2), as the
# paper does.
#
# ## 3.2 Analysis (*analisis model*)
#
# ### The reproduction number (*bilangan reproduksi dasar*)
#
# The paper finds $R_0$ by the *next generation method* of Diekmann and others. The method uses only
# the equations for $e$ and $i$, the two compartments that carry the infection. It writes them with
# two matrices:
#
# $$\begin{pmatrix} e' \\ i' \end{pmatrix} = (F + V) \begin{pmatrix} e \\ i \end{pmatrix}.$$
#
# The matrix $F$ holds the new infections. The matrix $V$ holds all other changes: the start of
# symptoms, recovery and death. Many books write $F - V$, so their $V$ has the opposite sign to the
# one here.

# %%
F = sp.Matrix([model.new_infections[e], 0]).jacobian([e, i])
V = f[1:3, :].jacobian([e, i]) - F
paper.printed("F", F)
paper.printed("V", V)

# %% [markdown]
# The *next generation matrix* is $-FV^{-1}$. Its first column counts the new cases that one exposed
# person will cause, and its second column those that one infected person will cause. Its second row
# is zero, because every new case begins as exposed.

# %%
K = -F * V.inv()
paper.printed("next generation matrix", K)

# %% [markdown]
# We need this matrix at the *disease-free point* $E^0$, the equilibrium at which $e = i = 0$. There
# the first equation is $\mu - \mu s = 0$, so $s = 1$. The last equation is $-\mu r = 0$, so
# $r = 0$.

# %%
(E0,) = sp.solve([f[0], e, i, f[3]], X, dict=True)
paper.printed("E0", tuple(E0[x] for x in X))

# %% [markdown]
# $R_0$ is the largest eigenvalue of the next generation matrix at $s = 1$. The matrix is
# triangular, so its eigenvalues are its diagonal entries, and $R_0$ is the first of them.
#
# The formula has two terms. The first counts the people whom a case infects before the symptoms
# start. The second counts those whom the case infects afterwards.

# %%
R0 = paper.let("R0", K[0, 0].subs(E0))
paper.printed("R0", R0)

# %% [markdown]
# ### The endemic point (*titik ekuilibrium endemik*)
#
# At the endemic point $E^* = (s^*, e^*, i^*, r^*)$, all four right-hand sides are zero, but $e$ and
# $i$ are not. The third equation gives $i = \sigma e/g$. We substitute this into the second
# equation, and divide by $e$:
#
# $$\beta s\left(\frac{\sigma}{g} + \delta\right) = \mu + \sigma.$$
#
# Solving this for $s$ gives $s^*$.

# %%
(chain,) = sp.solve(f[2:], [i, r], dict=True)
s_star = paper.let("s_star", sp.solve(f[1].subs(chain) / e, s)[0])
paper.printed("s*", s_star)

# %% [markdown]
# Next we add the first two equations. The transmission terms cancel, and we get
# $\mu - \mu s - (\mu + \sigma)e = 0$. This gives $e^*$, and then $i^* = \sigma e^*/g$. The paper's
# formulas look longer than those below, because it writes out $s^*$ in full inside each of them.

# %%
e_star = factor(sp.solve((f[0] + f[1]).expand(), e)[0].subs(s, s_star))
star = {s: s_star, e: e_star, i: chain[i].subs(e, e_star), r: chain[r].subs(e, e_star)}
paper.printed("e*", star[e])
paper.printed("i*", star[i])

# %% [markdown]
# The last equation gives $r^* = (\gamma + \rho)i^*/\mu$. In our copy, the formula for $r^*$ has a
# typo: the brackets around $1 - s^*$ are missing. So $\gamma + \rho$ multiplies only the 1. The
# boxes below mark the difference.

# %%
as_printed = float(paper.value(paper.quoted("r*"), table3))
paper.printed("r*", star[r], note=f"With Table 3, the printed formula gives ${as_printed:.2f}$. "
              "The paper's own number for $r^*$ agrees with the corrected formula.")

# %% [markdown]
# To test an equilibrium, we substitute it into the equations. We do that now, with the corrected
# $r^*$.

# %%
paper.confirm("All four right-hand sides are zero at this point. Also, $s^* = 1/R_0$. Each of the "
              "other three coordinates is a positive multiple of $1 - s^*$, so the point is "
              "positive exactly when $R_0 > 1$.",
              [paper.identical(f.subs(star), 0), paper.identical(s_star, 1 / R0)])

# %% [markdown]
# ### Theorem 1: the disease-free point
#
# Theorem 1 says that $E^0$ is locally stable if $R_0 < 1$, and unstable if $R_0 > 1$. *Locally
# stable* means that solutions that start close to the point stay close, and return to it.
#
# To decide this, we use the *Jacobian* $J$, the matrix of the derivatives of the right-hand sides
# with respect to $s$, $e$, $i$ and $r$. The point is locally stable if all eigenvalues of $J$ at
# that point have negative real parts. It is unstable if one has a positive real part. The paper
# prints $J$ at any state and at $E^0$, and both matrices are right.

# %%
J = f.jacobian(X)
J0 = J.subs(E0)
paper.printed("J", J)
paper.printed("J(E0)", J0)

# %% [markdown]
# The eigenvalues $\lambda$ are the roots of the *characteristic polynomial* of $J(E^0)$. The
# paper's equation (6) gives this polynomial as a product with one factor for each diagonal entry.
# That would be right for a triangular matrix.
#
# But $J(E^0)$ is not triangular. Exposed people become infected, which is the entry $\sigma$ below
# the diagonal. Infected people expose others, which is the entry $\beta$ above the diagonal. This
# cycle spreads the disease, and it adds the term $-\beta\sigma$ to the polynomial.
#
# Only this one term is missing. But the paper goes on to calculate its eigenvalues without the
# term. So we do not count it as a typo, and the verdict is "differs".

# %%
lam = paper.let("lambda")
block = lam * sp.eye(2) - J0[1:3, 1:3]
quadratic = block[0, 0] * block[1, 1] - block[0, 1] * block[1, 0]
polynomial = (lam + mu) ** 2 * quadratic
assert paper.identical(polynomial, J0.charpoly(lam).as_expr())
paper.printed("eq. (6)", polynomial)

# %% [markdown]
# The paper lists four eigenvalues, $\lambda_1$ to $\lambda_4$. We substitute each of them into the
# correct polynomial, where an eigenvalue must give zero. Two of the four do not.

# %%
stated = {key: paper.quoted(key) for key in ("lambda1", "lambda2", "lambda3")}
for key, root in stated.items():
    left_over = factor(polynomial.subs(lam, root))
    paper.printed(f"{key} is a root", paper.identical(left_over, 0),
                  found=f"At this value, the correct polynomial equals ${paper.tex(left_over)}$.")

# %% [markdown]
# The missing term matters. With Table 3 we have $R_0 > 1$, so the theorem says that $E^0$ is
# unstable. But the paper's four formulas all give negative numbers there, which would mean that
# $E^0$ is stable.

# %%
largest = max(paper.value(list(stated.values()), table3))
true_root = max(sp.solve(paper.value(quadratic, table3), lam))
paper.printed("proof of Theorem 1", largest > 0,
              found="With Table 3, the largest of the paper's eigenvalues is "
              f"${float(largest):.5f}$. The largest correct eigenvalue is "
              f"${float(true_root):+.6f}$.")

# %% [markdown]
# ### A proof of Theorem 1
#
# The correct polynomial has the factor $(\lambda + \mu)^2$, which gives the negative eigenvalue
# $-\mu$ twice. The other two eigenvalues are the roots of the remaining factor, which we call $Q$:
#
# $$Q(\lambda) = (\lambda + \mu + \sigma - \beta\delta)(\lambda + g) - \beta\sigma.$$
#
# Multiplied out, this is a quadratic $\lambda^2 + c_1\lambda + c_0$. Both of its roots have
# negative real parts exactly when $c_1$ and $c_0$ are positive. So we only need to find the signs
# of these two coefficients.
#
# The paper comes close to this proof. Its argument for $R_0 < 1$ ends with the inequality
# $g\lambda_2 + \beta\sigma < 0$, which is the same as $c_0 > 0$.

# %%
_, c1, c0 = sp.Poly(quadratic, lam).all_coeffs()
assert paper.identical(c0, (mu + sigma) * g * (1 - R0))
paper.show(c1=c1, c0=(mu + sigma) * g * (1 - R0))
paper.printed("R0 rearranged", -c0)

# %% [markdown]
# **If $R_0 > 1$,** then $c_0 < 0$. The product of the two roots is $c_0$, so one root is positive,
# and $E^0$ is unstable.
#
# **If $R_0 < 1$,** then $c_0 > 0$. The first term of $R_0$ is then also below 1, which means that
# $\beta\delta < \mu + \sigma$. So $c_1 > 0$ too, and $E^0$ is locally stable. ∎
#
# The computer can prove these signs too. First we solve the formula for $R_0$ for $\beta$, and
# substitute the result:
#
# $$\beta = \frac{g(\mu + \sigma)}{\sigma + \delta g}\,R_0.$$
#
# Then we write $R_0 = 1 + k$ for the first case, and $R_0 = 1/(1 + k)$ for the second, where $k$ is
# any positive number. Each sign is then clear, because a formula that only adds, multiplies and
# divides positive numbers is positive.

# %%
k = paper.let("k")
beta_by_R0 = factor(beta * R0 / K[0, 0].subs(E0))
above = {beta: beta_by_R0.subs(R0, 1 + k)}
below = {beta: beta_by_R0.subs(R0, 1 / (1 + k))}
unstable = positive(-c0.subs(above))
paper.printed("Theorem 1", [positive(c1.subs(below), c0.subs(below)), unstable])

# %% [markdown]
# The last sentence of the paper's proof is about the case $R_0 > 1$. It says correctly that there
# are both negative and positive roots. But it then calls the point *stabil* (stable), where the
# theorem says *tidak stabil* (unstable). This is a typo.

# %%
paper.printed("last line", positive(c0.subs(above)), corrected=unstable)

# %% [markdown]
# ## 3.3 and 3.4 Simulation (*simulasi numerik*)
#
# ### The printed numbers
#
# The paper prints six numbers, each with six digits. When we calculate them from Tables 3 and 4,
# only the first three or four digits agree.

# %%
paper.printed("Table 3")
paper.printed("Table 4")

# %% [markdown]
# Rounding can explain the differences in these six numbers. The printed results follow from a
# parameter value that has more digits than the tables show.
#
# To see this, we work backwards: which recovery rate gives exactly the printed $R_0$? The two
# recovery rates appear in the model only as the sum $\gamma + \rho$, so we can find only this sum.

# %%
printed_R0 = sp.Rational(paper.quoted("Table 3")["$R_0$"])
(g_needed,) = sp.solve(K[0, 0].subs(E0) - printed_R0, g)
recovery = sum(model.symbols("gamma rho"))
in_table, implied = paper.value([recovery, recovery + g_needed - g], table3)
say(rf"Table 3 has $\gamma + \rho = {float(in_table):.6f}$, and the printed $R_0$ implies "
    f"${float(implied):.6f}$.")

# %% [markdown]
# The difference is so small that rounding $\rho$ to the digits in the table can explain it. So the
# table has no typo, and no conclusion changes.
#
# But we have chosen one number to match one result, and that is always possible. So we need an
# independent test. The printed $i^*$ and $r^*$ give one, because they depend directly on the
# recovery rate. The other printed numbers do not: $s^*$ and $e^*$ follow from $R_0$, and the $R_0$
# of Table 4 is a fixed multiple of that of Table 3.

# %%
unrounded = paper.scenario("corrected")
ours = [f"{float(number):.6g}" for number in paper.value([R0, *star.values()], unrounded)]
paper.confirm(rf"With $\rho = {unrounded.values['rho']}$, all five numbers of section 3.3 agree "
              "with ours in every digit.", ours == list(paper.quoted("Table 3").values()))

# %% [markdown]
# ### The disease stays when $R_0 > 1$
#
# We now solve system (2) numerically with Table 3. The initial state is the paper's, and we chose
# the final time. The paper's captions and its text give different numbers to the figures. We use
# the numbers in the text.

# %%
spreading = hepnb.simulate(table3, np.linspace(0, table3.t_end, 1201))
paper.figure("figure-2", plot.together(spreading, ylabel="share of the population"))

# %% [markdown]
# The paper says that $i$ increases for less than 50 days, and that the disease then stays in the
# population.

# %%
peak_day = spreading.t[spreading[i].argmax()]
end_point = {x: paper.value(share, table3) for x, share in star.items()}
paper.printed("peak", 0 < peak_day < 50, found=f"It is largest on day {peak_day:.0f}.")
paper.printed("stays", ([spreading], end_point))

# %% [markdown]
# The paper also says that $i$ settles at its equilibrium value after more than 350 days. A solution
# comes closer and closer to its equilibrium, but never reaches it exactly. So the answer depends on
# how close it must be before we call it settled.

# %%
distance = abs(scaled[i] / float(end_point[i]) - 1)
loosely, strictly = days[distance > 0.1].max(), days[distance > 0.05].max()
assert loosely < 350 < strictly
paper.printed("settling", note=f"From day {strictly:.0f}, $i$ stays within 5% of $i^*$, which "
              f"agrees with the paper. But it already stays within 10% from day {loosely:.0f}.")

# %% [markdown]
# ### The disease dies out when $R_0 < 1$
#
# With Table 4, the infection almost disappears within a few months. The recovered fraction
# decreases more slowly. Recovered people leave only when they die, and susceptible newborns replace
# them.

# %%
fading = hepnb.simulate(table4)
paper.figure("figure-3", plot.together(fading, ylabel="share of the population"))
paper.printed("fades", ([fading], E0))

# %% [markdown]
# ## 3.5 Which parameter matters most? (*penekanan penyebaran*)
#
# The paper starts from Table 4. It changes $\beta$, $\delta$ and $\sigma$ from 0 to 1, one at a
# time, and draws $R_0$. On the full scale two of the curves look flat, so we add a second panel
# that enlarges the lower part.

# %%
grid, curves = np.linspace(0, 1, 401), {}
for parameter in (beta, delta, sigma):
    in_one_parameter = paper.value(paper.spell_out(R0).subs(parameter, k), table4)
    curves[f"${paper.tex(parameter)}$"] = sp.lambdify(k, in_one_parameter)(grid)

# %%
figure, both = plot.panels(1, 2)
for axes, title in zip(both, ["The whole range", "Close up"], strict=True):
    axes.plot(grid, np.transpose(list(curves.values())), label=list(curves))
    axes.axhline(1, color="black", linestyle=":", linewidth=1)
    axes.set(title=title, xlabel="value of the parameter", ylabel="$R_0$")
both[0].legend()
both[1].set_ylim(0, 1.5)
paper.figure("figure-4", figure)

# %% [markdown]
# Of these three parameters, only $\beta$ can make $R_0$ greater than 1. To compare them with
# numbers, we subtract the lowest value of each curve from its highest.

# %%
by_beta, by_delta, by_sigma = curves.values()
assert max(by_delta.max(), by_sigma.max()) < 1
spans = [f"by {np.ptp(curve):.3g} with {name}" for name, curve in curves.items()]
paper.printed("strongest", np.ptp(by_beta) > max(np.ptp(by_delta), np.ptp(by_sigma)),
              found=f"When each parameter goes from 0 to 1, $R_0$ changes {spans[0]}, {spans[1]}, "
              f"and {spans[2]}.")

# %% [markdown]
# ### Does less contact end the disease sooner?
#
# The paper ends this section by saying that the less contact there is, the sooner the disease
# disappears. This is a claim about speed, and $R_0$ does not measure speed. A small number of cases
# grows or shrinks like $\exp(\lambda t)$, where $\lambda$ is the larger root of the quadratic $Q$
# in our proof of Theorem 1.
#
# So we must show that $\lambda$ increases with $\beta$. It is easier to show the same thing in the
# other direction, that $\beta$ increases with $\lambda$. We do this in three steps.
#
# **Step 1: solve for $\beta$.** Write $v = \lambda + g$ and $w = \lambda + \mu + \sigma$. The
# equation $Q(\lambda) = 0$ then becomes $(w - \beta\delta)v = \beta\sigma$, which we can solve for
# $\beta$.

# %%
v, w = paper.let("v"), paper.let("w")
contact = v * w / (delta * v + sigma)
paper.show(beta=contact)

# %% [markdown]
# **Step 2: $v$ and $w$ are positive.** At $\lambda = -g$ and at
# $\lambda = \beta\delta - (\mu + \sigma)$, the quadratic $Q$ equals $-\beta\sigma$, which is
# negative. It is negative only between its roots, so its larger root is greater than both of these
# values. This means that $v > 0$ and $w > \beta\delta > 0$.
#
# **Step 3: differentiate.** The derivatives of $v$ and $w$ with respect to $\lambda$ are both 1. So
# by the chain rule, $d\beta/d\lambda$ is the sum of the derivatives of $\beta$ with respect to $v$
# and to $w$. Both terms are positive, so $\beta$ and $\lambda$ increase together.

# %%
in_lambda = contact.subs({v: lam + g, w: lam + mu + sigma})
by_lambda = factor(contact.diff(v)) + contact.diff(w)
rise_together = [paper.identical(quadratic.subs(lam, -g), -beta * sigma),
                 paper.identical(quadratic.subs(lam, beta * delta - mu - sigma), -beta * sigma),
                 paper.identical(quadratic.subs(beta, in_lambda), 0),
                 positive(by_lambda)]
paper.show({r"\frac{d\beta}{d\lambda}": by_lambda})
paper.printed("sooner", rise_together)

# %% [markdown]
# ## 4 The conclusion (*penutup*)
#
# The paper's conclusion says that a higher $\beta$ makes the disease spread faster. This follows
# from the three steps above. It also says that a higher $\beta$ gives a higher $R_0$, and it
# advises reducing contact.

# %%
derivative = paper.spell_out(R0).diff(beta)
paper.printed("faster", rise_together)
paper.printed("higher R0", positive(derivative))
paper.printed("control", paper.identical(R0, beta * derivative))

# %% [markdown]
# From its simulation, the paper also says that the endemic point $E^*$ *appears* to be locally
# stable when $R_0 > 1$. We can prove that it is.
#
# In the last column of the Jacobian, only the diagonal entry is not zero, so one eigenvalue is
# $-\mu$. The other three belong to the $3 \times 3$ block at the top left. They are the roots of a
# cubic polynomial,
#
# $$\lambda^3 + a_1\lambda^2 + a_2\lambda + a_3.$$
#
# We substitute the endemic point, with $s^* = 1/R_0$. As in the proof of Theorem 1, we write
# $\beta$ in terms of $R_0$, and put $R_0 = 1 + k$ with $k > 0$. The three coefficients then contain
# no minus sign.

# %%
J_end = J[:3, :3].subs(star).subs(s_star, 1 / (1 + k)).subs(above).applyfunc(factor)
cubic = [-J_end.trace(), sum(J_end.minor(n, n) for n in range(3)), -J_end.det()]
a1, a2, a3 = (sp.collect(factor(term).expand(), k, factor) for term in cubic)
paper.show(a1=a1, a2=a2, a3=a3)

# %% [markdown]
# The *Routh–Hurwitz criterion* tells us the signs of the real parts of the roots, without finding
# the roots. For a cubic, all three real parts are negative exactly when $a_1 > 0$, $a_3 > 0$ and
# $a_1a_2 - a_3 > 0$. We can see that the first two conditions hold. For the third, the computer
# multiplies out $a_1a_2 - a_3$, and finds that no negative term remains.

# %%
proof = positive(*hurwitz([a1, a2, a3]))
paper.printed("E* is stable", proof, found=proof.how)

# %% [markdown]
# ## All claims
#
# A *claim* is one result that the paper prints, and a *finding* is a reason why some claims were
# not reproduced. None of the findings changes the paper's theorem or its advice.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# The rest of this page is our own work, and the authors do not claim any of it. The paper says that
# its values come from several sources, but it does not say which value comes from which. So our
# results describe the model and are not a forecast.
#
# ### How many infections could we avoid?
#
# Suppose that the population is at the endemic point of Table 3. From day 365, a health service can
# follow one of three plans.
#
# - **Double treatment.** The rate $\rho$ of recovery with treatment is doubled.
# - **Halve contact.** The transmission rate $\beta$ is halved.
# - **Both.** The two changes are made together.
#
# How many infections does each plan avoid by day 1095, the end of the third year?

# %%
as_now = table3.replace(initial="endemic", t_end=3 * 365)
changes = {"double treatment": {"rho": "2*rho"}, "halve contact": {"beta": "beta/2"},
           "both": {"rho": "2*rho", "beta": "beta/2"}}

# %% [markdown]
# In the figure and the table, "as now" is the solution without any plan. All four solutions are the
# same until day 365. The row "averted" gives the infections that a plan avoids.

# %%
plans = {}
for name, change in changes.items():
    plans[name] = as_now.replace(interventions=[{"at": 365, "values": change}])
outcomes = hepnb.compare({"as now": as_now, **plans})
outcomes

# %% [markdown]
# With only one of the two changes, the number of cases first falls a long way, and then rises
# again. While there are few cases, births increase the susceptible fraction. Since $R_0$ is still
# above 1, the infection can then spread again.

# %%
infections = outcomes["as now"]["infections"]
treatment, distancing, together = (outcomes[name]["averted"] / infections for name in plans)
paper.confirm(f"Doubling treatment avoids {treatment:.0%} of all infections up to day 1095. "
              f"Halving contact avoids {distancing:.0%}, and doing both avoids {together:.0%}. "
              "Only the plan with both changes brings $R_0$ below 1.",
              [name for name in plans if outcomes[name]["r0"] < 1] == ["both"])

# %% [markdown]
# The next figure shows $R_0$ for other combinations of $\rho$ and $\beta$. Every combination below
# the solid line ends the infection.

# %%
paper.figure("threshold", plot.threshold_map(table3, "rho", "beta"))

# %% [markdown]
# ### Comparing all eight parameters
#
# The paper changes each of its three parameters from 0 to 1. This does not treat them equally. The
# value 1 is forty times the $\beta$ of Table 4, but only five times its $\delta$.
#
# *Elasticities* avoid this problem. The elasticity of $R_0$ to a parameter is the percentage by
# which $R_0$ changes when that parameter increases by 1%. The elasticities confirm that $\beta$
# matters most. They also show a second important parameter, which the paper did not try: the rate
# $\rho$ of recovery with treatment.

# %%
paper.figure("levers", plot.elasticities(table4))

# %% [markdown]
# ### What if every value is uncertain by 20%?
#
# Parameter values are never known exactly. So we solve the model many times. Each time, all eight
# parameters take random values within 20% of those in Table 3. One such solution is called a *run*.
#
# The left panel shows the infected fraction $i$. The solid line is the run with the unchanged
# values. The narrow band holds the middle 50% of the runs, and the wide band holds the middle 90%.
#
# The right panel shows which parameters cause the differences between the runs. A *Sobol index* is
# the fraction of the variance of the final $i$ that is due to one parameter. "Alone" counts only
# the effect of that parameter by itself. "In all" also counts the effects that it has together with
# other parameters. The indices are estimated from a random sample, and the lines show their 95%
# confidence intervals.

# %%
varied = vary_inputs(table3, "i", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
paper.confirm(r"The transmission rate $\beta$ has the largest effect on $R_0$. But the final "
              r"infected fraction depends more on the recovery rate $\rho$, and on the birth and "
              r"death rate $\mu$.",
              set(sorted(varied.total, key=varied.total.get)[-2:]) == {"rho", "mu"})

# %% [markdown]
# ### Global stability
#
# The results on stability so far are *local*: they are about solutions that start close to an
# equilibrium. The paper's two solutions start far from an equilibrium, but they still go to one.
# The following theorem shows that this always happens. The theorem and its proof are ours, and
# nobody has reviewed them.
#
# > **Theorem.** Suppose that all parameters are positive, and that no fraction is negative at the
# > start. If $R_0 \le 1$, the solution of system (2) goes to $E^0$. If $R_0 > 1$, and $e$ or $i$ is
# > positive at the start, it goes to $E^*$.
#
# We use [the Lyapunov method](asriyah2024.ipynb#The-Lyapunov-method): we find a function $L$ of the
# state that is smallest at the equilibrium, and that never increases along a solution. For a
# fraction $u$ whose value at the equilibrium is $u^* > 0$, we use the term
#
# $$h(u) = u - u^* - u^* \ln\frac{u}{u^*}.$$
#
# The proof has four steps. Step 1 shows that the logarithms are defined. Steps 2 and 3 find the
# limits of $s$, $e$ and $i$, first for $R_0 \le 1$ and then for $R_0 > 1$. These steps can ignore
# $r$, because it does not appear in the other three equations. Step 4 finds the limit of $r$.
#
# **Step 1: the signs of the fractions.** No fraction can become negative, because its derivative is
# not negative when the fraction is zero. If $s = 0$, then $s' = \mu > 0$. So $s$ is positive at
# every time after the start, which is all that step 2 needs. If $e$ or $i$ is positive at the
# start, then both are positive at every later time, which step 3 needs.

# %%
def h(u, u_star):
    return u - u_star - u_star * sp.log(u / u_star)


def derivative_along_solutions(L):
    return (sp.Matrix([L]).jacobian(X) * f)[0]

# %% [markdown]
# **Step 2: the case $R_0 \le 1$.** We take $L = h(s) + e + (\beta/g)\,i$, where $h$ has $u^* = 1$.
# The weight $\beta/g$ is the number of people whom one person with symptoms infects. The chain rule
# gives
#
# $$L' = \left(1 - \frac1s\right) s' + e' + \frac{\beta}{g}\, i'.$$
#
# We substitute the equations of system (2). With this weight, all the terms with $i$ cancel. The
# terms with $e$ can be collected by using the formula for $R_0$.

# %%
to_disease_free = derivative_along_solutions(h(s, 1) + e + beta / g * i)
simplified = -mu * (s - 1) ** 2 / s - (mu + sigma) * (1 - R0) * e
paper.confirm(r"$$L' = -\mu\frac{(s - 1)^2}{s} - (\mu + \sigma)(1 - R_0)\,e$$",
              paper.identical(to_disease_free, simplified))

# %% [markdown]
# Since $R_0 \le 1$, neither term is positive. So $L$ never increases. Therefore $s$, $e$ and $i$
# are bounded, and $s$ does not approach zero.
#
# By LaSalle's principle, the solution approaches those solutions on which $L' = 0$ at all times. On
# these, $s$ stays equal to 1, so $s' = 0$. The first equation then says that
# $\beta(i + \delta e) = 0$, so $e = i = 0$. These are the values at $E^0$.
#
# **Step 3: the case $R_0 > 1$.** We take $L = h(s) + h(e) + (\beta s^*/g)\,h(i)$, where each $h$
# uses the value of its own fraction at $E^*$. The chain rule gives $L'$ as before. To simplify it,
# we use the first three equations at the equilibrium:
#
# $$\mu = \mu s^* + \beta s^*(i^* + \delta e^*),$$
#
# $$(\mu + \sigma)e^* = \beta s^*(i^* + \delta e^*),$$
#
# $$\sigma e^* = g i^*.$$
#
# They let us replace the births $\mu$ in the first equation, $\mu + \sigma$ in the second, and
# $\sigma$ in the third.

# %%
def to_endemic(weight):
    return derivative_along_solutions(h(s, s_star) + h(e, star[e]) + weight * h(i, star[i]))


weight = beta * s_star / g
x, y, z = s / s_star, e / star[e], i / star[i]
brackets = ((mu + beta * delta * star[e]) * (2 - x - 1 / x)
            + beta * star[i] * (3 - 1 / x - x * z / y - y / z))

# %% [markdown]
# We also write $x = s/s^*$, $y = e/e^*$ and $z = i/i^*$, so that $x = y = z = 1$ at the
# equilibrium. The terms of $L'$ then form two groups. The first comes from births, deaths and
# transmission by exposed people. The second comes from transmission by people with symptoms.

# %%
paper.confirm(r"$$\frac{L'}{s^*} = (\mu + \beta\delta e^*)\left(2 - x - \frac1x\right)"
              r" + \beta i^*\left(3 - \frac1x - \frac{xz}y - \frac yz\right)$$",
              paper.identical(to_endemic(weight) / s_star, brackets))

# %% [markdown]
# To find the sign, we use the *inequality of arithmetic and geometric means*. It tells us that if
# $n$ positive numbers have the product 1, then their sum is at least $n$. The sum equals $n$ only
# if all the numbers are 1.
#
# In the first group, $x$ and $1/x$ have the product 1, so their sum is at least 2. In the second
# group, $1/x$, $xz/y$ and $y/z$ have the product 1, so their sum is at least 3. So neither group is
# positive, and $L$ never increases. Therefore $s$, $e$ and $i$ are bounded, and none of them
# approaches zero.
#
# We use LaSalle's principle again. If $L' = 0$ at all times, then $x = 1$ and $y = z$. So $s$ stays
# equal to $s^*$, and $s' = 0$. The first equation then says that $i + \delta e = i^* + \delta e^*$.
# Since $y = z$, this is possible only if $y = z = 1$. These are the values at $E^*$.
#
# **Step 4: the recovered.** The equation $r' = (\gamma + \rho)i - \mu r$ is linear in $r$. In both
# cases $i$ has a limit, so $r$ goes to $(\gamma + \rho)/\mu$ times that limit. This is the value of
# $r$ at the equilibrium, and the proof is complete. ∎
#
# As a separate test, we calculate $L'$ at thousands of random states, each with its own random
# parameters. To show that this test can fail, we also try a wrong function. It is the function of
# step 3 with the weight of $h(i)$ doubled.

# %%
right = paper.sample(to_endemic(weight), R0 > 1)
wrong = paper.sample(to_endemic(2 * weight), R0 > 1)
paper.confirm(f"For the function of step 3, $L' < 0$ at all {len(right)} sampled states with "
              f"$R_0 > 1$. The wrong function has $L' > 0$ at {(wrong > 0).sum()} of them, so "
              "the test rejects it. For the function of step 2, $L' < 0$ at every sampled state "
              "with $R_0 < 1$.",
              [right.max() < 0, wrong.max() > 0, paper.sample(to_disease_free, R0 < 1).max() < 0])

# %% [markdown]
# ## Exercises
#
# **1.** With Table 3, by what percentage must contact fall to end the infection? First find a
# formula in terms of $R_0$.

# %% [markdown] tags=["solution"]
# Suppose that contact falls by a fraction $c$, so that $\beta$ becomes $(1 - c)\beta$. Both terms
# of $R_0$ have the factor $\beta$, so the new reproduction number is $(1 - c)R_0$. The infection
# ends if this is at most 1, that is, if
#
# $$c \ge 1 - \frac{1}{R_0}.$$

# %% tags=["solution"]
its_R0, cut = map(float, paper.value([R0, 1 - 1 / R0], table3))
paper.confirm(f"With Table 3, $R_0 = {its_R0:.3f}$, so $1 - 1/R_0 = {cut:.3f}$. Contact must fall "
              f"by about {cut:.0%}.",
              np.isclose(critical_value(table3, "beta"), (1 - cut) * table3.values["beta"]))

# %% [markdown]
# **2.** Suppose that everyone is isolated as soon as their symptoms start, and then infects nobody.
# With Table 3, would that end the infection? How large would $\delta$ have to be for isolation to
# fail?

# %% [markdown] tags=["solution"]
# The second term of $R_0$ counts the people whom a case infects after the symptoms start. Isolation
# makes this term zero, so only the first term remains:
#
# $$R_0 = \frac{\beta\delta}{\mu + \sigma}.$$
#
# Isolation fails if this is greater than 1, that is, if $\delta > (\mu + \sigma)/\beta$.

# %% tags=["solution"]
first_term = K[0, 0].subs(E0).limit(g, sp.oo)
now, limit = map(float, paper.value([first_term, sp.solve(first_term - 1, delta)[0]], table3))
paper.confirm(f"With Table 3, the first term is {now:.2f}. This is below 1, so isolation would end "
              rf"the infection. It would fail only for $\delta > {limit:.2f}$. Exposed people "
              "would then have to be more infectious than people with symptoms.",
              [now < 1, limit > 1])

# %% [markdown]
# **3.** Change the average lifetime in Table 3 to 70 years. What happens to $R_0$, and to the
# infected fraction $i^*$ at the endemic point?

# %% [markdown] tags=["solution"]
# The average lifetime is $1/\mu$, and time is in days. So the new value is
# $\mu = 1/(70 \cdot 365)$, which is much smaller than before. In $R_0$, the rate $\mu$ appears only
# in the denominators $\mu + \sigma$ and $g$. So $R_0$ increases: fewer people die before they pass
# on the infection.
#
# To see what happens to $i^*$, we substitute $s^* = 1/R_0$ into its formula:
#
# $$i^* = \frac{\mu\sigma}{g(\mu + \sigma)}\left(1 - \frac{1}{R_0}\right).$$
#
# This has the factor $\mu$, so it becomes much smaller. An endemic infection needs new susceptible
# people, and now few of them are born.

# %% tags=["solution"]
human = table3.replace(values={"mu": "1/(70*365)"})
new_R0, new_share = map(float, paper.value([R0, star[i]], human))
old_R0 = paper.value(R0, table3)
paper.confirm(f"$R_0$ increases from {float(old_R0):.2f} to {new_R0:.2f}. But $i^*$ decreases from "
              f"{float(end_point[i]):.1%} to {new_share:.2%} of the population.",
              [new_R0 > old_R0, new_share < end_point[i] / 100])

# %% [markdown]
# **4.** In Figure 4, $R_0$ decreases when $\sigma$ increases, that is, when symptoms start sooner.
# But people with symptoms are more infectious than exposed people. Why does $R_0$ decrease? When
# would it increase?

# %% [markdown] tags=["solution"]
# A larger $\sigma$ has two effects. It shortens the time during which an exposed person infects
# others, which lowers $R_0$. It also lets more exposed people live until their symptoms start,
# which raises $R_0$. To compare the two effects, we write $R_0$ as one fraction:
#
# $$R_0 = \frac{\beta(\delta g + \sigma)}{g(\mu + \sigma)}.$$
#
# Since $g$ does not contain $\sigma$, the quotient rule gives the following derivative.

# %% tags=["solution"]
change = factor(K[0, 0].subs(E0).diff(sigma))
paper.show({r"\frac{\partial R_0}{\partial\sigma}": change})
product, survival = map(float, paper.value([delta * g, sigma / (mu + sigma)], table4))
paper.confirm(r"So $R_0$ increases with $\sigma$ only if $\mu > \delta g$. Table 4 has "
              rf"$\mu = {table4.values['mu']}$ and $\delta g = {product:.5f}$, so $R_0$ decreases. "
              f"The second effect is the smaller one, because {survival:.0%} of exposed people "
              "already live until their symptoms start.", paper.value(change, table4) < 0)

# %% [markdown] tags=["run", "remove-cell"]
# ## Your scenario
#
# This section uses the parameters cell at the top. Change the values there and run the notebook
# again, or use the command `hepnb run ristiawan2023 --set beta=0.04`.

# %% tags=["run", "remove-cell"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
