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
# # Ristiawan et al. 2023: acute non-A–E hepatitis
#
# R. Ristiawan, F. Wahyudi and N. Selvia, "Analisis Model Matematika dan Simulasi Pada Penyebaran
# Hepatitis Non HepA-E Akut di Indonesia", *Faktor Exacta*, accepted December 2023.

# %% [markdown]
# The paper models the unexplained acute hepatitis that struck children in 2022. Its SEIR model lets
# exposed people infect others before they show symptoms. It finds $R_0$ and two equilibria, states
# a theorem on stability, and asks which parameter matters most.
#
# **Its conclusion stands.** $R_0$ is right, it is the threshold, and cutting contact lowers it
# most. We prove that the endemic point is stable, which the paper only sees in a simulation, and
# that the stability of both points is global.
#
# Two steps need repair. The characteristic polynomial in the proof of Theorem 1 lacks a term, so we
# give another proof. And the model in fractions is only an approximation of the model in counts,
# though a very close one. Besides these there are two slips of the pen, and the printed numbers
# differ from the tables' by rounding. The authors have not reviewed these findings.
#
# > **Ringkasan.** Makalah ini memodelkan hepatitis akut non-HepA-E, yang menyerang anak-anak pada
# > tahun 2022, dengan model SEIR; individu terpapar sudah dapat menularkan penyakit sebelum
# > bergejala. Penulis menentukan $R_0$ dan dua titik kesetimbangan, menyatakan satu teorema
# > kestabilan, dan mencari parameter yang paling berpengaruh. **Kesimpulannya tetap berlaku.**
# > Rumus $R_0$ sudah benar, $R_0$ merupakan ambang penyebaran, dan pembatasan kontak paling efektif
# > untuk menurunkannya. Kami membuktikan kestabilan titik endemik, yang dalam makalah hanya diamati
# > melalui simulasi, serta kestabilan global kedua titik kesetimbangan.
# >
# > Ada dua langkah yang perlu diperbaiki. Persamaan karakteristik dalam bukti Teorema 1 kurang satu
# > suku, sehingga kami memberikan bukti lain. Model dalam bentuk proporsi hanya merupakan hampiran
# > dari model semula, meskipun selisihnya sangat kecil. Selain itu, terdapat dua salah tulis, dan
# > hasil numerik yang tercetak sedikit berbeda dari hitungan berdasarkan tabel akibat pembulatan.
# > Temuan ini belum ditinjau oleh para penulis.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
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
# Suppose that the infection is endemic, as in the paper's Table 3. How many infections would more
# treatment avoid, or less contact? Move a slider, or type a value. Time is in days, and the sliders
# open with treatment doubled from day 365. The count can pass 100,000 per 100,000 people, because
# births and deaths keep replacing the population.

# %%
paper.explore(sliders=["rho", "beta", "delta"])

# %% [markdown]
# ## 3.1 The model (*formulasi model*)
#
# ### In counts
#
# People are susceptible ($S$, *rentan*), exposed ($E$, *terpapar*), infected with symptoms ($I$,
# *terinfeksi*) or recovered ($R$, *sembuh*), and $N$ is their sum. The exposed infect at a fraction
# $\delta$ of the full rate. The infected die or recover, each with or without treatment. This is
# system (1).

# %%
counts = Paper("ristiawan2023", variant="counts")
counts.show_system(counts.model.equations)

# %% [markdown]
# Each term is an arrow of the diagram. Births, $\mu N$, just replace the natural deaths from the
# four compartments.

# %%
table3, table4 = paper.scenario("endemic"), paper.scenario("disease_free")
thousand = {x.upper(): 1000 * share for x, share in table3.initial.items()}
people = counts.scenario(values=table3.values, initial=thousand, t_end=table3.t_end)
paper.figure("figure-1", plot.diagram(people))

# %% [markdown]
# The paper uses two tables of values, which differ only in $\beta$. The tables give no units; we
# read the rates as per day, since the text counts time in days.

# %%
paper.show_symbols({"Table 3": table3, "Table 4": table4})
say(rf"So $\mu$ implies a mean life of {1 / table3.values['mu']:.0f} days. The population renews "
    "itself far faster than a real one, which keeps the endemic level high.")

# %% [markdown]
# ### In fractions (*penskalaan*)
#
# The paper notes that deaths from the disease make $N$ vary. Adding the four equations confirms it.

# %%
dN = factor(sum(counts.model.rates.values()))
counts.show({r"\frac{dN}{dt}": dN})
paper.printed("N varies", positive(-dN))

# %% [markdown]
# One consequence is that system (1) has no endemic equilibrium: while anyone is ill, the population
# shrinks. Only the *shares* can settle. The paper puts $s = S/N$, and so on, and arrives at system
# (2), which the rest of it analyses.

# %%
s, e, i, r = X = model.states
beta, delta, sigma, mu, g = model.symbols("beta delta sigma mu g")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))
paper.show_system(dict(zip(X, f, strict=True)))
paper.show(model.definitions)

# %% [markdown]
# But if $N$ varies, the quotient rule gives $s' = S'/N - s\,N'/N$, and (2) has only the first part.
# When the infected die, every share of those who remain grows a little. Here is what each equation
# lacks.

# %%
N = paper.let("N")
as_shares = dict(zip(counts.model.states, N * sp.Matrix(X), strict=True))
in_counts = sp.Matrix(list(counts.model.equations.values()))
rescaled = (in_counts / N - sp.Matrix(X) * dN / N).subs(as_shares)
lacking = (rescaled - f.subs(model.definitions)).applyfunc(factor)
paper.show({r"\text{rescaled (1)} - \text{(2)}": lacking})
paper.printed("eq. (2)", paper.identical(lacking, 0))

# %% [markdown]
# Does that touch the paper's main results? They come from linearising at the disease-free point,
# where a product of two small shares counts for nothing.

# %%
paper.confirm("In the two infected equations these terms are of second order in $e$ and $i$. So "
              "$R_0$ and Theorem 1 are the same for both systems.",
              paper.identical(lacking[1:3, :].jacobian(X).subs({e: 0, i: 0}), 0))

# %% [markdown]
# How much does that matter further from the disease-free point? We solve both systems with Table 3,
# and turn the counts into shares. One sign of the gap is that the "fractions" of (2) stop adding up
# to 1.

# %%
days = np.linspace(0, 1500, 1501)
scaled, counted = hepnb.simulate(table3, days), hepnb.simulate(people, days)
population, total = counted.y.sum(axis=0), scaled.y.sum(axis=0)
gaps = counted.y / population - scaled.y
say(f"No share differs by more than {abs(gaps).max():.4f}, and the sum settles at {total[-1]:.4f}.")

# %%
figure, (left, right) = plot.panels(1, 2)
left.plot(days, 100 * gaps.T, label=["$s$", "$e$", "$i$", "$r$"])
left.set(title="Share in (1) less share in (2)", xlabel="$t$, time (day)")
left.set_ylabel("percentage points")
left.legend(ncols=2)
right.plot(days, population / population[0], label="$N(t)/N(0)$ in (1)")
right.plot(days, total, label="$s + e + i + r$ in (2)")
right.set(title="The totals", xlabel="$t$, time (day)", ylabel="total")
right.legend()
paper.figure("counts-and-fractions", figure)

# %% [markdown]
# The gap is tiny, because the disease kills so rarely. The approximation is harmless here; for a
# deadlier disease it would not be. From here on we use system (2), as the paper does.
#
# ## 3.2 Analysis (*analisis model*)
#
# ### The reproduction number (*bilangan reproduksi dasar*)
#
# The paper follows Diekmann and others, who write the linearised infected equations as $F + V$.
# Here $F$ holds the new infections, and $V$ all other movement. So its $V$ has the opposite sign to
# the more common one.

# %%
F = sp.Matrix([model.new_infections[e], 0]).jacobian([e, i])
V = f[1:3, :].jacobian([e, i]) - F
paper.printed("F", F)
paper.printed("V", V)

# %% [markdown]
# The next generation matrix is then $-FV^{-1}$. It counts the new cases that each kind of case goes
# on to cause.

# %%
K = -F * V.inv()
paper.printed("next generation matrix", K)

# %% [markdown]
# With $e = i = 0$, the first and last equations give the disease-free point.

# %%
(E0,) = sp.solve([f[0], e, i, f[3]], X, dict=True)
paper.printed("E0", tuple(E0[x] for x in X))

# %% [markdown]
# The matrix is triangular, so $R_0$ is its first entry at that point. The two terms are the people
# whom a case infects before symptoms, and after.

# %%
R0 = paper.let("R0", K[0, 0].subs(E0))
paper.printed("R0", R0)

# %% [markdown]
# ### The endemic point (*titik ekuilibrium endemik*)
#
# The last two equations give $i$ and $r$ as multiples of $e$. Then $e$ cancels from the second,
# which fixes $s$.

# %%
(chain,) = sp.solve(f[2:], [i, r], dict=True)
s_star = paper.let("s_star", sp.solve(f[1].subs(chain) / e, s)[0])
paper.printed("s*", s_star)

# %% [markdown]
# The sum of the first two equations gives $e$, and the others follow. The paper's formulas are long
# because each has $s^*$ written out inside it; we keep that part short.

# %%
e_star = factor(sp.solve((f[0] + f[1]).expand(), e)[0].subs(s, s_star))
star = {s: s_star, e: e_star, i: chain[i].subs(e, e_star), r: chain[r].subs(e, e_star)}
paper.printed("e*", star[e])
paper.printed("i*", star[i])

# %% [markdown]
# In $r^*$ a bracket is missing around $1 - s^*$, so that $\gamma + \rho$ multiplies only the 1.

# %%
as_printed = float(paper.value(paper.quoted("r*"), table3))
paper.printed("r*", star[r], note=f"As printed it gives ${as_printed:.2f}$ at Table 3. The paper's "
              "own number has the bracket.")

# %% [markdown]
# The test of an equilibrium is to put it back into the equations. We do that with the bracket in
# place.

# %%
paper.confirm("All four rates are zero at this point, and $s^* = 1/R_0$. So the point is positive "
              "exactly when $R_0 > 1$.",
              [paper.identical(f.subs(star), 0), paper.identical(s_star, 1 / R0)])

# %% [markdown]
# ### Theorem 1: the disease-free point (*teorema 1*)
#
# The theorem says that $E^0$ is locally stable if $R_0 < 1$, and unstable if $R_0 > 1$. That is a
# question about the eigenvalues of the Jacobian. Both of the paper's Jacobians are right.

# %%
J = f.jacobian(X)
J0 = J.subs(E0)
paper.printed("J", J)
paper.printed("J(E0)", J0)

# %% [markdown]
# Equation (6) multiplies the diagonal entries, as if $J(E^0)$ were triangular. It is not: the
# exposed become infected (the entry $\sigma$), and the infected expose others (the entry $\beta$).
# That loop is the epidemic, and it adds a term $-\beta\sigma$. Only this one term is missing. But
# the paper goes on to calculate its eigenvalues without it, so the verdict is `differs`.

# %%
lam = paper.let("lambda")
block = lam * sp.eye(2) - J0[1:3, 1:3]
quadratic = block[0, 0] * block[1, 1] - block[0, 1] * block[1, 0]
polynomial = (lam + mu) ** 2 * quadratic
assert paper.identical(polynomial, J0.charpoly(lam).as_expr())
paper.printed("eq. (6)", polynomial)

# %% [markdown]
# So two of the four printed eigenvalues are not roots of the true polynomial.

# %%
stated = {key: paper.quoted(key) for key in ("lambda1", "lambda2", "lambda3")}
for key, root in stated.items():
    left_over = factor(polynomial.subs(lam, root))
    paper.printed(f"{key} is a root", paper.identical(left_over, 0),
                  found=f"There the true polynomial is ${paper.tex(left_over)}$.")

# %% [markdown]
# The difference shows at Table 3, where $R_0 > 1$. All four printed values are negative there,
# which would make $E^0$ stable, against the theorem.

# %%
largest = max(paper.value(list(stated.values()), table3))
true_root = max(sp.solve(paper.value(quadratic, table3), lam))
paper.printed("proof of Theorem 1", largest > 0,
              found=f"At Table 3 its largest eigenvalue is ${float(largest):.5f}$, where the true "
              f"one is ${float(true_root):+.6f}$.")

# %% [markdown]
# Here is a proof. The quadratic factor is $\lambda^2 + c_1\lambda + c_0$, and both its roots have
# negative real parts exactly when $c_1$ and $c_0$ are positive. The paper is close to this: the
# inequality with which its argument ends is $c_0 > 0$.

# %%
_, c1, c0 = sp.Poly(quadratic, lam).all_coeffs()
assert paper.identical(c0, (mu + sigma) * g * (1 - R0))
paper.show(c1=c1, c0=(mu + sigma) * g * (1 - R0))
paper.printed("R0 rearranged", -c0)

# %% [markdown]
# If $R_0 > 1$, then $c_0 < 0$, and one root is positive. If $R_0 < 1$, then $c_0 > 0$. The first
# term of $R_0$ is then below 1 too, so $\beta\delta < \mu + \sigma$, and $c_1 > 0$.
#
# To check those signs for all values at once, we write $\beta$ in terms of $R_0$, and put
# $R_0 = 1 + k$ or $1/(1 + k)$, with $k > 0$. A polynomial in positive numbers whose coefficients
# are all positive is positive.

# %%
k = paper.let("k")
beta_by_R0 = factor(beta * R0 / K[0, 0].subs(E0))
above = {beta: beta_by_R0.subs(R0, 1 + k)}
below = {beta: beta_by_R0.subs(R0, 1 / (1 + k))}
unstable = positive(-c0.subs(above))
paper.printed("Theorem 1", [positive(c1.subs(below), c0.subs(below)), unstable])

# %% [markdown]
# The paper's proof closes with the case $R_0 > 1$. It rightly speaks of roots of both signs, and
# then has the word *stabil*.

# %%
paper.printed("last line", positive(c0.subs(above)), corrected=unstable)

# %% [markdown]
# ## 3.3 and 3.4 Simulation (*simulasi numerik*)
#
# ### The printed numbers
#
# The paper prints six numbers to six digits. The tables give three or four of those digits, and
# then part from them.

# %%
paper.printed("Table 3")
paper.printed("Table 4")

# %% [markdown]
# The verdicts call this rounding: the results follow from a value with more digits than the tables
# show. To see why, ask what rate of recovery the printed $R_0$ implies. The model holds $\gamma$
# and $\rho$ only as their sum, so only the sum can be found.

# %%
printed_R0 = sp.Rational(paper.quoted("Table 3")["$R_0$"])
(g_needed,) = sp.solve(K[0, 0].subs(E0) - printed_R0, g)
recovery = sum(model.symbols("gamma rho"))
in_table, implied = paper.value([recovery, recovery + g_needed - g], table3)
say(rf"Table 3 has $\gamma + \rho = {float(in_table):.6f}$, and the printed $R_0$ implies "
    f"${float(implied):.6f}$.")

# %% [markdown]
# That gap is within the rounding of the table's $\rho$. So this is no misprint, and nothing of
# substance changes. We fitted one number to one, so we need a further test. It lies in $i^*$ and
# $r^*$, which depend on the rate of recovery directly. The other printed numbers add nothing: $s^*$
# and $e^*$ follow from $R_0$, and the $R_0$ of Table 4 is a fixed multiple of it.

# %%
unrounded = paper.scenario("corrected")
ours = [f"{float(number):.6g}" for number in paper.value([R0, *star.values()], unrounded)]
paper.confirm(rf"With $\rho = {unrounded.values['rho']}$, the five numbers of §3.3 follow to the "
              "last digit.", ours == list(paper.quoted("Table 3").values()))

# %% [markdown]
# ### Above the threshold
#
# The paper's captions and its text number the figures differently; we follow the text. The initial
# states are the paper's, and the horizon is our choice.

# %%
spreading = hepnb.simulate(table3, np.linspace(0, table3.t_end, 1201))
paper.figure("figure-2", plot.together(spreading, ylabel="share of the population"))

# %% [markdown]
# The text says that $i$ rises for less than 50 days, and that the disease then stays.

# %%
crest = spreading.t[spreading[i].argmax()]
end_point = {x: paper.value(share, table3) for x, share in star.items()}
paper.printed("peak", 0 < crest < 50, found=f"It peaks on day {crest:.0f}.")
paper.printed("stays", ([spreading], end_point))

# %% [markdown]
# It also says that $i$ settles after more than 350 days. A solution only ever approaches its
# equilibrium, so that depends on how near counts as settled.

# %%
distance = abs(scaled[i] / float(end_point[i]) - 1)
loosely, strictly = days[distance > 0.1].max(), days[distance > 0.05].max()
assert loosely < 350 < strictly
paper.printed("settling", note=f"It stays within 5% of $i^*$ from day {strictly:.0f}, which "
              f"agrees, and within 10% from day {loosely:.0f}, which is sooner.")

# %% [markdown]
# ### Below the threshold
#
# With Table 4 the infection fades within months. The recovered fade more slowly, as they die and
# susceptible newborns replace them.

# %%
fading = hepnb.simulate(table4)
paper.figure("figure-3", plot.together(fading, ylabel="share of the population"))
paper.printed("fades", ([fading], E0))

# %% [markdown]
# ## 3.5 Which parameter matters most? (*penekanan penyebaran*)
#
# The paper starts from Table 4, and lets $\beta$, $\delta$ and $\sigma$ each run from 0 to 1. We
# add a close-up, since on the full scale two of the curves look flat.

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
# Only $\beta$ can carry $R_0$ across 1. To put a number on the picture, we measure how far each
# curve moves.

# %%
by_beta, by_delta, by_sigma = curves.values()
assert max(by_delta.max(), by_sigma.max()) < 1
spans = ", ".join(f"{np.ptp(curve):.3g} with {name}" for name, curve in curves.items())
paper.printed("strongest", np.ptp(by_beta) > max(np.ptp(by_delta), np.ptp(by_sigma)),
              found=f"Over these ranges $R_0$ moves by {spans}.")

# %% [markdown]
# The section ends by saying that the less contact there is, the sooner the disease disappears. That
# is a claim about speed, which $R_0$ does not measure. A few cases grow or decay like
# $\exp(\lambda t)$, where $\lambda$ is the larger root of our quadratic. So we solve the quadratic
# for $\beta$, and ask whether $\beta$ and $\lambda$ rise together.
#
# At $\lambda = -g$ and at $\lambda = \beta\delta - (\mu + \sigma)$ the quadratic equals
# $-\beta\sigma$, so its larger root lies above both. Then $v = \lambda + g$ and
# $w = \lambda + \mu + \sigma$ are positive, and both rise with $\lambda$ at the rate 1. So the
# slope of $\beta$ in $\lambda$ is the sum of its slopes in $v$ and in $w$.

# %%
v, w = paper.let("v"), paper.let("w")
contact = v * w / (delta * v + sigma)
in_lambda = contact.subs({v: lam + g, w: lam + mu + sigma})
rise_together = [paper.identical(quadratic.subs(lam, -g), -beta * sigma),
                 paper.identical(quadratic.subs(lam, beta * delta - mu - sigma), -beta * sigma),
                 paper.identical(quadratic.subs(beta, in_lambda), 0),
                 positive(contact.diff(v) + contact.diff(w))]
paper.show(beta=contact)
paper.printed("sooner", rise_together)

# %% [markdown]
# ## 4 The conclusion (*penutup*)
#
# The closing section says the same of growth, and draws its advice from $R_0$.

# %%
slope = paper.spell_out(R0).diff(beta)
paper.printed("faster", rise_together)
paper.printed("higher R0", positive(slope))
paper.printed("control", paper.identical(R0, beta * slope))

# %% [markdown]
# It also says that $E^*$ *appears* stable when $R_0 > 1$. That can be proved. The column of $r$
# gives the eigenvalue $-\mu$, and the rest is a cubic,
# $\lambda^3 + a_1\lambda^2 + a_2\lambda + a_3$. With $R_0 = 1 + k$ again, no minus sign is left in
# its coefficients.

# %%
J_end = J[:3, :3].subs(star).subs(s_star, 1 / (1 + k)).subs(above).applyfunc(factor)
cubic = [-J_end.trace(), sum(J_end.minor(n, n) for n in range(3)), -J_end.det()]
a1, a2, a3 = (sp.collect(factor(term).expand(), k, factor) for term in cubic)
paper.show(a1=a1, a2=a2, a3=a3)

# %% [markdown]
# By the Routh–Hurwitz criterion, its roots have negative real parts exactly when $a_1$, $a_3$ and
# $a_1a_2 - a_3$ are positive. The last of these needs multiplying out.

# %%
proof = positive(*hurwitz([a1, a2, a3]))
paper.printed("E* is stable", proof, found=proof.how)

# %% [markdown]
# ## All claims
#
# None of the findings changes the paper's theorem or its advice.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# Nothing from here on is the authors' claim. The paper says that its values come from several
# sources, but not which from where, so this describes the model and forecasts nothing.
#
# ### A policy question
#
# The infection is endemic, as in Table 3. From day 365 we could double the rate of recovery through
# treatment, or halve contact, or do both. How many infections does each avoid by day 1095?

# %%
as_now = table3.replace(initial="endemic", t_end=3 * 365)
changes = {"double treatment": {"rho": "2*rho"}, "halve contact": {"beta": "beta/2"},
           "both": {"rho": "2*rho", "beta": "beta/2"}}

# %% [markdown]
# Each plan is the same run, with its change made on day 365.

# %%
plans = {}
for name, change in changes.items():
    plans[name] = as_now.replace(interventions=[{"at": 365, "values": change}])
outcomes = hepnb.compare({"as now": as_now, **plans})
outcomes

# %% [markdown]
# Either measure alone brings a deep dip and then a rebound. While cases are few, births refill the
# susceptible, and $R_0$ is still above 1.

# %%
infections = outcomes["as now"]["infections"]
treatment, distancing, together = (outcomes[name]["averted"] / infections for name in plans)
paper.confirm(f"Of all infections by day 1095, treatment avoids {treatment:.0%}, less contact "
              f"{distancing:.0%}, and the two together {together:.0%}. Only together do they take "
              "$R_0$ below 1.",
              [name for name in plans if outcomes[name]["r0"] < 1] == ["both"])

# %% [markdown]
# The map shows every such mix of the two. Any point below the black line ends the infection.

# %%
paper.figure("threshold", plot.threshold_map(table3, "rho", "beta"))

# %% [markdown]
# ### All eight levers
#
# Running each parameter from 0 to 1 is an uneven test, since that multiplies $\beta$ by forty and
# $\delta$ by five. Elasticities compare like with like: the percentage change in $R_0$ for one per
# cent more of a parameter. They confirm $\beta$, and show a strong second lever that the paper did
# not try, recovery under treatment.

# %%
paper.figure("levers", plot.elasticities(table4))

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We draw all eight parameters within ±20% of Table 3. A Sobol index is the share of the variance in
# the final infected share that is due to one parameter.

# %%
varied = vary_inputs(table3, "i", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
paper.confirm("Contact moves $R_0$ most, but the endemic level depends more on recovery and on the "
              "turnover of the population.",
              set(sorted(varied.total, key=varied.total.get)[-2:]) == {"rho", "mu"})

# %% [markdown]
# ### Global stability
#
# The results so far are local: they speak of starts near an equilibrium. The paper's runs start far
# from one, and converge all the same. That is no accident.
#
# **Theorem.** Let all rates be positive, and let no share be negative at the start. If $R_0 \le 1$,
# the solution of system (2) tends to $E^0$. If $R_0 > 1$ and the start has some infection, it tends
# to $E^*$. This result and its proof are ours, and nobody has reviewed them.
#
# We need a Lyapunov function: one that is least at the equilibrium, and falls along every solution.
# Its building block is $H(X) = X - X^* - X^*\ln(X/X^*)$, which is zero at $X^*$, positive
# elsewhere, and grows without bound towards $0$ and $\infty$. The chain rule gives its rate.

# %%
def H(share, centre):
    return share - centre - centre * sp.log(share / centre)


def rate_of(function):
    return (sp.Matrix([function]).jacobian(X) * f)[0]

# %% [markdown]
# **Below the threshold**, take $L = H(s) + e + (\beta/g)\,i$, centred on $s = 1$. The weight of $i$
# is the number of people whom one case with symptoms goes on to infect, and it makes $i$ cancel.

# %%
falling = rate_of(H(s, 1) + e + beta / g * i)
paper.confirm(r"$$L' = -\mu\frac{(s - 1)^2}{s} - (\mu + \sigma)(1 - R_0)\,e$$",
              paper.identical(falling, -mu * (s - 1) ** 2 / s - (mu + sigma) * (1 - R0) * e))

# %% [markdown]
# **Above the threshold**, take $L = H(s) + H(e) + (\beta s^*/g)\,H(i)$, centred on $E^*$. Write
# $x$, $y$ and $z$ for the ratios $s/s^*$, $e/e^*$ and $i/i^*$.

# %%
def endemic_rate(weight):
    return rate_of(H(s, s_star) + H(e, star[e]) + weight * H(i, star[i]))


weight = beta * s_star / g
x, y, z = s / s_star, e / star[e], i / star[i]
brackets = ((mu + beta * delta * star[e]) * (2 - x - 1 / x)
            + beta * star[i] * (3 - 1 / x - x * z / y - y / z))

# %% [markdown]
# The rate then falls into two brackets. The first gathers births and infection by the exposed, and
# the second infection by the ill.

# %%
paper.confirm(r"$$\frac{L'}{s^*} = (\mu + \beta\delta e^*)\left(2 - x - \frac1x\right)"
              r" + \beta i^*\left(3 - \frac1x - \frac{xz}y - \frac yz\right)$$",
              paper.identical(endemic_rate(weight) / s_star, brackets))

# %% [markdown]
# The rest is an argument in words. In each bracket the subtracted terms have the product 1. A mean
# of positive numbers is never below their geometric mean, so two such terms add up to at least 2,
# and three to at least 3. Neither bracket is positive, and $L$ cannot rise.
#
# No share can become negative, because its rate is not negative when it is zero. Where $s = 0$ we
# have $s' = \mu > 0$, so $s$ is positive at every time after the start. That is all that we need
# for $R_0 \le 1$. If the start has some infection, $e$ and $i$ are positive after the start too. So
# $L$ is finite from then on. As $L$ cannot rise, the solution stays bounded, and away from zero in
# each share that $H$ measures. LaSalle's principle then says that it approaches solutions along
# which $L' = 0$ for ever.
#
# For $R_0 > 1$ those have $x = 1$ and $y = z$. So $s$ is constant, and its equation forces $z = 1$.
# For $R_0 \le 1$ they have $s = 1$, and the equation for $s$ forces $e = i = 0$. In both cases $r$
# follows, as its equation is linear and its inflow settles. ∎
#
# As a separate check, we evaluate $L'$ at seeded random states and parameters. To see that the
# check can fail, we also plant a wrong weight.

# %%
right = paper.sample(endemic_rate(weight), R0 > 1)
planted = paper.sample(endemic_rate(2 * weight), R0 > 1)
paper.confirm(f"Above the threshold, $L' < 0$ at all {len(right):,} points. With the weight "
              f"doubled, $L' > 0$ at {(planted > 0).sum():,} of them. Below the threshold, "
              "$L' < 0$ at every point too.",
              [right.max() < 0, planted.max() > 0, paper.sample(falling, R0 < 1).max() < 0])

# %% [markdown]
# ## Exercises
#
# **1.** By what share must contact fall to end the infection of Table 3? Find a formula in $R_0$
# first.

# %% tags=["solution"]
cut = float(paper.value(1 - 1 / R0, table3))
paper.confirm(rf"$R_0$ is proportional to $\beta$, so by $1 - 1/R_0$, which is {cut:.0%}.",
              np.isclose(critical_value(table3, "beta"), (1 - cut) * table3.values["beta"]))

# %% [markdown]
# **2.** Suppose that everyone with symptoms were isolated at once, and infected nobody. Would that
# end the infection of Table 3? How infectious would the exposed have to be for it to fail?

# %% tags=["solution"]
silent = K[0, 0].subs(E0).limit(g, sp.oo)
now, limit = map(float, paper.value([silent, sp.solve(silent - 1, delta)[0]], table3))
paper.confirm(f"It would. Only the first term of $R_0$ is left, and it is {now:.2f}. Isolation "
              rf"would fail for $\delta > {limit:.2f}$, if the exposed infected more than the ill.",
              [now < 1, limit > 1])

# %% [markdown]
# **3.** Give people a life of 70 years in place of Table 3's. What happens to $R_0$, and to the
# endemic share $i^*$?

# %% tags=["solution"]
human = table3.replace(values={"mu": "1/(70*365)"})
new_R0, new_share = map(float, paper.value([R0, star[i]], human))
paper.confirm(f"$R_0$ rises to {new_R0:.2f}. But $i^*$ falls from "
              f"{float(end_point[i]):.1%} to {new_share:.2%}, as few susceptible people are born.",
              [new_R0 > paper.value(R0, table3), new_share < end_point[i] / 100])

# %% [markdown]
# **4.** In Figure 4, a faster onset of symptoms lowers $R_0$, although the ill are more infectious
# than the exposed. Why? When would it raise $R_0$?

# %% tags=["solution"]
change = factor(K[0, 0].subs(E0).diff(sigma))
paper.confirm(rf"$\partial R_0/\partial\sigma = {paper.tex(change)}$, which is positive only if "
              r"$\delta g < \mu$. Nearly every case becomes ill anyway, so a faster onset mainly "
              "shortens the infectious time before that.", paper.value(change, table4) < 0)

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run ristiawan2023 --set beta=0.04`.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
