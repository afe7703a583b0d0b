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
# # Asriyah et al. 2024: vertical transmission
#
# D. Asriyah, N. Muhtar and Arman, "Model Matematika Penyakit Hepatitis B dengan Pengaruh Transmisi
# Vertikal", Universitas Halu Oleo, accepted December 2024. Our copy does not name the journal.

# %% [markdown]
# The paper adds infection at birth to the classic SIR model. It finds two equilibria, reads their
# stability from eigenvalues, and simulates three cases. It is the shortest of the five analyses,
# and a good place to start: most ideas that the others use appear here in their simplest form.
#
# **The conclusion stands,** provided that infected people leave faster than they give birth to new
# cases: $\mathit{ay} < \mu + \sigma + \omega$. Both of the paper's tables meet this condition. A
# small outbreak then dies out when $R_0 < 1$, and the endemic point is stable when $R_0 > 1$. Both
# equilibria are right, and so are the six eigenvalues in our copy.
#
# The paper prints two values of $R_0$ and no formula, and neither value follows from the model. But
# the first is below 1 and the second above, as they should be, so nothing else is affected. There
# are also two slips of the pen, and our copy lacks one table. The authors have not reviewed these
# findings.
#
# > **Ringkasan.** Makalah ini menambahkan transmisi vertikal pada model SIR, menentukan dua titik
# > kesetimbangan beserta kestabilannya, lalu menyimulasikan tiga kasus. Analisisnya paling
# > ringkas di antara kelima makalah, sehingga cocok dibaca lebih dahulu. **Kesimpulannya tetap
# > berlaku,** dengan syarat $\mathit{ay} < \mu + \sigma + \omega$, yang dipenuhi oleh kedua tabel
# > parameternya. Wabah kecil akan hilang jika $R_0 < 1$, dan titik kesetimbangan endemik stabil
# > jika $R_0 > 1$. Kedua titik kesetimbangan sudah tepat, demikian pula keenam nilai eigen yang
# > termuat dalam salinan kami.
# >
# > Makalah mencantumkan dua nilai $R_0$ tanpa rumusnya, dan kedua nilai itu tidak dapat diturunkan
# > dari model. Namun, nilai pertama memang seharusnya kurang dari 1 dan nilai kedua lebih dari 1,
# > sehingga hasil lainnya tidak terpengaruh. Selain itu, terdapat dua kekeliruan penulisan, dan
# > satu tabel tidak ada dalam salinan kami. Temuan ini belum ditinjau oleh para penulis.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
# verdict.

# %% tags=["parameters"]
scenario = "endemic"  # the file in parameters/asriyah2024/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.05}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.05}}]

# %% tags=["run"]
import numpy as np
import sympy as sp

from hepnb import compare, simulate
from hepnb.notebook import Paper, critical_value, factor, plot, positive, say, table, vary_inputs

paper = Paper("asriyah2024")
model = paper.model

# %% [markdown]
# ## What if?
#
# Play with the model before you study it. Hepatitis B is endemic, with the paper's own values. The
# sliders open with treatment doubled from month 12, and that changes little. How much faster would
# people have to recover for the disease to disappear? How much less contact would do the same?
# Watch the number $R_0$ as you go. The rest of this notebook explains why everything turns on
# whether it is above or below 1.

# %%
paper.explore(sliders=["omega", "beta", "ay"])

# %% [markdown]
# ## 3 The model (*asumsi*)
#
# People are susceptible ($S$, *rentan*), infected ($I$, *terinfeksi*) or recovered ($R$, *sembuh*).
# Each equation is a balance: what flows into a group each month, less what flows out. Infection
# needs a meeting, so it happens at the rate $\beta SI$, which grows with both groups.
#
# Despite their look, $\mathit{ax}$ and $\mathit{ay}$ are single parameters, each with its own line
# in the tables. They are not of one kind. $\mathit{ax}$ is a number of healthy babies a month,
# added to the births $\alpha$. $\mathit{ay}$ is a number of infected babies a month *for each
# infected person*: this is the vertical transmission of the title. The tables give no units; we
# take months, as the text does in describing its figures.

# %%
low, high = paper.scenario("disease_free"), paper.scenario("endemic")
paper.show_system(model.equations)
paper.show_symbols({"Table 4.2": low, "Table 4.4": high})

# %% [markdown]
# A diagram says the same. Each term is an arrow, and a term that leaves one equation and enters
# another joins two boxes.

# %%
paper.figure("diagram", plot.diagram(high))

# %% [markdown]
# One sum recurs, so we name it. $m$ is the rate at which the infected leave, less the rate at which
# they give birth to new cases. We write the three right-hand sides as one vector, $f$.

# %%
S, I, R = X = model.states
alpha, ax, ay, beta, mu, sigma, omega, m = model.symbols("alpha ax ay beta mu sigma omega m")
f = model.abbreviate(sp.Matrix(list(model.equations.values())))
paper.show(model.definitions)
paper.show_system(dict(zip(X, f, strict=True)))

# %% [markdown]
# ## 4.1 The disease-free point (*titik kesetimbangan bebas penyakit*)
#
# An *equilibrium* is a state at which nothing changes: $f = 0$. The second equation is
# $(\beta S - m)I = 0$, so there are two ways to be at rest, and the first is $I = 0$. The paper
# calls this point $E_1^*$.
#
# Here is how every result will be checked. We derive it, and `paper.printed` compares ours with the
# paper's, which is typed in a file of its own. "Exact" means that the two formulas are equal for
# all values of the parameters, and not only for those in the tables.

# %%
(E1,) = sp.solve([f[0], I, f[2]], X, dict=True)
paper.printed("E1", (E1[S], E1[I], E1[R]))

# %% [markdown]
# Births over the death rate: that is the size of the population when nobody is ill. We call it
# $S_1$, as the paper does. (Our copy has a Latin $a$ for $\alpha$ in this formula. It confuses the
# two letters throughout, in both directions, so we take that for a fault of the copy.)
#
# ## 4.2 The endemic point (*titik kesetimbangan endemik*)
#
# The other way to be at rest is $\beta S = m$, which fixes $S$. The first equation then gives $I$,
# and the third gives $R$. The paper has these from Maple.

# %%
E2 = {S: sp.solve(f[1] / I, S)[0]}
E2[I] = factor(sp.solve(f[0].subs(E2), I)[0])
E2[R] = factor(sp.solve(f[2].subs(E2), R)[0])
for x in X:
    paper.printed(f"{x}2", E2[x])

# %% [markdown]
# ## The reproduction number (*bilangan reproduksi dasar*)
#
# $R_0$ is the number of new cases that one case causes while everyone else is susceptible. The
# paper uses it without a formula, so we derive one. Near the disease-free point, $I$ changes at a
# rate proportional to itself.

# %%
S1 = paper.let("S1", E1[S])
growth = f[1].diff(I).subs(S, S1)
paper.show({"I'/I": growth})

# %% [markdown]
# Split that rate into new infections, $F$, less everything else, $V$. A case lasts for $1/V$ months
# and causes $F$ new ones in each, so $R_0 = F/V$. In larger models $F$ and $V$ are matrices, and
# this is called the next generation method.
#
# There is one choice to make. An infected baby may count as a new infection. Or it may count as a
# *transition*, as if it lengthened its mother's stay in $I$. We call the two results $\tilde R_0$
# and $R_0$.

# %%
def reproduction_number(F):
    V = F - growth.subs(model.definitions)
    return F / V

# %%
R0_births = reproduction_number(beta * S1 + ay)
R0_contact = model.abbreviate(reproduction_number(beta * S1))
R0 = paper.let("R0", R0_contact)
paper.show({r"\tilde R_0": R0_births, R0: R0_contact})

# %% [markdown]
# The two numbers differ. But each exceeds 1 exactly when $F > V$, and $F - V$ is the same growth
# rate in both, so they agree on whether the infection spreads. That takes $V > 0$, which for $R_0$
# means $m > 0$. Both tables meet it. Without it, births alone would keep the infection growing:

# %%
fertile = high.replace(values={"ay": 0.12})
its_m, its_R0, its_growth = paper.value([m, R0, growth], fertile)
paper.confirm(rf"With $\mathit{{ay}} = 0.12$ in Table 4.4, $m = {its_m:.2f}$. The formula gives "
              f"$R_0 = {its_R0:.1f}$, which means nothing: the infection grows.",
              [its_R0 < 0, its_growth > 0, paper.value(m, low) > 0, paper.value(m, high) > 0])

# %% [markdown]
# From here on we use $R_0$, and take $m > 0$. Trading $\beta$ for $R_0$, by $\beta = mR_0/S_1$,
# makes the endemic point much easier to read. It has a positive number of cases exactly when
# $R_0 > 1$.

# %%
by_R0 = {beta: R0 * m / E1[S]}
E2_short = {x: factor(E2[x].subs(by_R0)) for x in X}
paper.show(S2=E2_short[S], I2=E2_short[I], R2=E2_short[R])

# %% [markdown]
# ## Stability (*sifat kestabilan*)
#
# An equilibrium is *stable* if the state returns to it after a small push. Close to the point, the
# model is nearly linear, with the Jacobian $J$, the matrix of derivatives of $f$. A small push then
# grows or fades like $e^{\lambda t}$, where $\lambda$ is an eigenvalue of $J$. So the point is
# stable if every eigenvalue has a negative real part. With both signs it is a *saddle*, which some
# pushes leave for good.

# %%
J = f.jacobian(X)
J1 = J.subs(E1 | {S: S1})
paper.show({"J": J, "J(E_1^*)": J1})

# %% [markdown]
# At $E_1^*$ the columns of $S$ and of $R$ have nothing off the diagonal, so each gives the
# eigenvalue $-\mu$. What is left is the middle entry, the growth rate that we have just met. That
# is $m(R_0 - 1)$, so it has the sign of $R_0 - 1$.

# %%
lam = sp.Symbol("lambda")
expected = (lam + mu) ** 2 * (lam - m * (R0 - 1))
paper.printed("stability of E1", paper.identical(J1.charpoly(lam).as_expr(), expected))

# %% [markdown]
# At $E_2^*$ the column of $R$ again gives $-\mu$. What remains is a $2 \times 2$ block. Its trace
# is the sum of its two eigenvalues and its determinant is their product, so it is stable exactly
# when the trace is negative and the determinant positive.

# %%
block = J[:2, :2].subs(E2).subs(by_R0).applyfunc(factor)
trace, determinant = block.trace(), factor(block.det())
paper.show({r"\text{block}": block, r"\text{trace}": trace, r"\det": determinant})

# %% [markdown]
# You can read the signs off. To let the computer do it, write $R_0 = 1 + k$ with $k > 0$. A formula
# in positive symbols with only positive coefficients is positive, and that is what `positive`
# checks. The symbol $m$ is short for a difference, so the verdict has to assume that $m > 0$.

# %%
k = sp.Symbol("k")
signs = [formula.subs(R0, 1 + k) for formula in (-trace, determinant, *E2_short.values())]
paper.printed("stability of E2", positive(*signs))

# %% [markdown]
# ## Simulation of the disease-free case (*simulasi numerik*)
#
# ### Table 4.3: a low contact rate
#
# Now for numbers. A number counts as reproduced when ours rounds or truncates to the printed
# digits. With the values of Table 4.2, the equilibrium and the eigenvalues come out as printed. The
# value of $R_0$ does not, and we come back to it below.

# %%
paper.printed("Table 4.3")

# %% [markdown]
# The paper simulates with the fourth-order Runge–Kutta method, which
# [Muniroh's notebook](muniroh2022.ipynb) writes out. The paper names no step size or horizon, so
# those are ours. With the high contact rate the first days are very fast, and need a small step. We
# check each run against a different solver, which picks its own steps.

# %%
times = np.union1d(np.linspace(0, 1, 201), np.linspace(1, 150, 597))

def solved(case):
    run = simulate(case, times, rk4_step=0.01)
    assert abs(run.y - simulate(case, times).y).max() < 1e-4 * run.y.max()
    return run

# %% [markdown]
# The paper's text calls its figures 4.2, 4.4, 4.6 and 4.7. We use the numbers in their captions. To
# test where a run ends, we follow it ten times as far as the figure shows.

# %%
first, free_point = solved(low), {x: float(paper.value(E1[x], low)) for x in X}
paper.figure("figure-4.1", plot.courses({"Table 4.2": first}, limit=free_point))
paper.printed("Figure 4.1", ([first], free_point))

# %% [markdown]
# The text says that all three groups fall, and $S$ and $R$ do so from the start. But $I$ first
# grows a little, although $R_0 < 1$; exercise 1 asks why. We read "declines to its equilibrium" as
# a description of the picture: any rise is over in the first tenth of the run, the curve only falls
# after that, and it goes at least 99% of the way.

# %%
def declines(curve, level):
    top = curve.argmax()
    return [times[top] < times[-1] / 10, np.diff(curve[top:]).max() < 0,
            abs(curve[-1] - level) < (curve[top] - level) / 100]

# %%
def peak(run, x):
    return f"${x}$ peaks at {run[x].max():.3g}, at $t = {times[run[x].argmax()]:.2g}$."

# %%
paper.printed("Figure 4.1, S and R", [np.diff(first[x]).max() < 0 for x in (S, R)])
paper.printed("Figure 4.1, I", declines(first[I], free_point[I]),
              found=f"It does, after a first rise: {peak(first, I)}")

# %% [markdown]
# ### Table 4.5: a high contact rate (*kasus* $\beta = 0.85$)
#
# Table 4.4 raises $\beta$, and one eigenvalue turns positive. Again the eigenvalues follow from the
# table, and $R_0$ does not.

# %%
paper.printed("Table 4.5")
roots1 = paper.value(J1, high).eigenvals()
paper.printed("Table 4.5, saddle", [min(roots1) < 0, max(roots1) > 0])

# %% [markdown]
# Table 4.4 also lowers $\mu$. That moves $S_1$, but Table 4.5 repeats the value from Table 4.3. The
# printed $\lambda_3$ depends on the new $S_1$ and is right, so the slip goes no further.

# %%
paper.printed("Table 4.5, S1", [paper.value(S1, high)], corrected=[paper.value(S1, low)])

# %% [markdown]
# ### A closer look at the printed $R_0$
#
# Could a slip in the tables explain the two values? Hardly, since the same tables give the printed
# eigenvalues. Counting births as new infections does not give them either. We did notice that both
# equal $(\alpha + \beta\,\mathit{ax})/\mu$ to the last digit, but we cannot know whether that
# expression was used.

# %%
other = (alpha + beta * ax) / mu
rows = []
for name, case in {"Table 4.3": low, "Table 4.5": high}.items():
    printed = paper.quoted(name)["$R_0$"]
    assert f"{paper.value(other, case):.3f}" == printed
    ours = [float(number) for number in paper.value([R0, R0_births, other], case)]
    assert all((number < 1) == (float(printed) < 1) for number in ours)
    rows.append([name, printed, *ours])
say(table(["", "Printed", "$R_0$", r"$\tilde R_0$", f"${paper.tex(other)}$"], rows))

# %% [markdown]
# In both rows, all four numbers lie on the same side of 1, which is why the paper's conclusion
# survives. But the last expression is no threshold in general, for it ignores how long people stay
# infected.

# %%
quick = high.replace(values={"omega": 1})
paper.confirm(rf"With $\omega = 1$ in Table 4.4 it is still {paper.value(other, quick):.3f}, yet "
              f"$R_0 = {paper.value(R0, quick):.3f}$ and the infection dies out.",
              [paper.value(other, quick) > 1, paper.value(growth, quick) < 0])

# %% [markdown]
# ### Leaving the saddle
#
# The paper presents the next run under the heading of the disease-free point. Since that point is
# now a saddle, the solution does not go there. Nearly everyone is infected within days, and then
# the population shrinks slowly. It ends at $E_2^*$, with about one case left. Beside a peak of
# fifty, that would look like none, so we draw the long run on a logarithmic scale.

# %%
end_point = {x: float(paper.value(E2[x], high)) for x in X}

def early_and_late(run):
    figure, (early, late) = plot.panels(1, 2, width_ratios=[2, 3])
    plot.together(run, early)
    plot.together(run, late)
    for curve, x in zip(list(late.lines), X, strict=True):
        late.axhline(end_point[x], color=curve.get_color(), linestyle=":", linewidth=1)
    early.set(xlim=(0, 0.5), title="The first half month")
    late.set(yscale="log", title="The whole run", ylabel="")
    late.yaxis.set_major_formatter("{x:g}")
    late.legend(loc="upper right")
    return figure

# %%
second = solved(paper.scenario("saddle"))
paper.figure("figure-4.2", early_and_late(second))

# %% [markdown]
# The text describes each curve in words, and the run bears each description out.

# %%
def rises_then_falls(curve):
    return curve[0] < np.interp(1, times, curve) > curve[-1]

# %%
paper.printed("Figure 4.2, S", second[S][1:].max() < second[S][0],
              found=f"It falls steeply, undershoots to {second[S].min():.4f}, and climbs back to "
              f"$S_2 = {end_point[S]:.3f}$.")
for x in (I, R):
    paper.printed(f"Figure 4.2, {x}", rises_then_falls(second[x]), found=peak(second, x))
paper.printed("Figure 4.2", ([second], end_point))

# %% [markdown]
# ## 4.3 Simulation of the endemic case
#
# The text says that this case has the values of Table 4.4 "except $\beta$", and then gives the same
# $\beta$. Only the initial state is new. The printed point agrees with ours to all ten digits.

# %%
paper.printed("§4.3")

# %% [markdown]
# The paper's eigenvalues for this point are in Table 4.6, which is missing from our copy. If you
# have the paper, you can finish this check.

# %%
roots2 = sorted(paper.value(J.subs(E2), high).eigenvals(), reverse=True)
listed = ", ".join(f"${float(root):.4f}$" for root in roots2)
paper.printed("Table 4.6", found=f"Ours are {listed}.")

# %% [markdown]
# The new start has more people, so the outbreak is larger. Its end is the same.

# %%
third = solved(high)
paper.figure("figure-4.3", early_and_late(third))

# %% [markdown]
# The paper's description holds here too. It speaks only of the decline of $I$; the rise before that
# is over within days.

# %%
paper.printed("Figure 4.3, S and R", [third[S][1] < third[S][0], rises_then_falls(third[R])],
              found=peak(third, R))
paper.printed("Figure 4.3, I", declines(third[I], end_point[I]),
              found=f"It does, after a first rise: {peak(third, I)}")

# %% [markdown]
# The last figure draws the same run as a path through the space of $(S, I, R)$. The long straight
# stretch is the outbreak, and takes less than a month. The arch is the slow decline.

# %%
figure, space = plot.panels(height=4.4, subplot_kw={"projection": "3d"})
space.plot(*third.y, label="the solution")
space.plot(*third.y[:, 0], "ks", label="its start")
space.plot(*end_point.values(), "ro", markerfacecolor="none", markersize=12, label="$E_2^*$")
space.set(xlabel="$S$, susceptible", ylabel="$I$, infected", zlabel="$R$, recovered")
space.view_init(22, -50)
space.set_box_aspect(None, zoom=0.92)
figure.legend(loc="center left")
paper.figure("figure-4.4", figure)
paper.printed("Figure 4.4", ([third], end_point))

# %% [markdown]
# ## 5.1 The conclusion (*kesimpulan*)
#
# The conclusion restates the model, both points and their stability, which we checked above. Its
# model has another vertical term, $p\alpha I$, and $p$ appears nowhere else. It is the same model
# if $\mathit{ay}$ stands for $p\alpha$, a share $p$ of the birth rate. All the paper's results use
# $\mathit{ay}$.

# %%
paper.let("p")
paper.printed("model, restated", f)
paper.printed("E1, restated", (E1[S], E1[I], E1[R]))

# %% [markdown]
# ## All claims
#
# None of the findings changes what the paper concludes.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper
#
# Nothing from here on is the authors' claim. It uses Table 4.4, whose values have no stated source,
# so it describes the model and forecasts nothing.
#
# ### How many infections could we avoid?
#
# Hepatitis B is endemic. From month 12 on, a health service can double the rate of recovery through
# treatment, or immunise three in ten of the susceptible in a campaign every 12 months, or halve
# contact. How many infections does each avoid by month 120?

# %% tags=["show-code"]
now = high.replace(initial="endemic", t_end=120)
plans = {"double treatment": {"at": 12, "values": {"omega": "2*omega"}},
         "yearly campaign": {"at": 12, "every": 12, "states": {"S": "0.7*S", "R": "R + 0.3*S"}},
         "halve contact": {"at": 12, "values": {"beta": "beta/2"}}}

# %%
futures = {name: now.replace(interventions=[plan]) for name, plan in plans.items()}
outcomes = compare({"as now": now} | futures)
outcomes

# %%
share = {name: outcomes[name]["averted"] / outcomes["as now"]["infections"] for name in plans}
treating, campaign, distancing = share.values()
paper.confirm(f"**Few.** Treatment avoids {treating:.1%} of all infections, the "
              f"campaign {campaign:.1%}, and half the contact {distancing:.1%}.",
              [0 < part < 0.1 for part in share.values()])

# %% [markdown]
# The endemic point tells why. Of those born healthy, the share that is ever infected is
# $1 - 1/R_0$. Far above the threshold that is nearly everyone, and halving $R_0$ mostly makes
# people catch the virus later. Most of what treatment avoids is infection at birth, because there
# are fewer infected mothers. Treatment also shortens each illness, which the curve of $I$ shows.

# %%
before, after = (outcomes[name]["infections_by"] for name in ("as now", "double treatment"))
babies, others = (before[route] - after[route] for route in ("at birth", "by contact"))
paper.confirm(f"Treatment avoids {babies:.2f} infections at birth, and {others:.2f} by contact.",
              babies > others)

# %% [markdown]
# ### How much does infection at birth matter?
#
# It is the paper's subject, so let us switch it off. The effect on $R_0$ depends on which
# convention we chose. The effect on the number of cases does not, which makes it the better answer.

# %%
without = high.replace(values={"ay": 0})
rows = []
for name, formula in {"$R_0$": R0, r"$\tilde R_0$": R0_births, "Cases, $I_2$": E2[I]}.items():
    before, after = float(paper.value(formula, high)), float(paper.value(formula, without))
    rows.append([name, f"{before:.3f}", f"{after:.3f}", f"{1 - after / before:.0%}"])
say(table(["", "Table 4.4", "No infection at birth", "Falls by"], rows))

# %% [markdown]
# ### What would end the infection?
#
# The *elasticity* of $R_0$ to a parameter is the percentage by which $R_0$ changes when that
# parameter grows by one per cent. It lets us compare levers that have different units.

# %%
paper.figure("levers", plot.elasticities(high))

# %% [markdown]
# A health service does not set births or natural deaths, and the model has no vaccination. That
# leaves fewer contacts, or quicker recovery through treatment. Either would have to change a great
# deal.

# %%
paper.figure("threshold", plot.threshold_map(high, "omega", "beta"))
say(rf"$R_0 = 1$ at $\beta = {critical_value(high, 'beta'):.3g}$, or else at "
    rf"$\omega = {critical_value(high, 'omega'):.3g}$.")

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We start at the endemic point, draw all seven parameters within ±20%, and see where the cases
# settle. A Sobol index is the share of the variance in their final number that is due to one
# parameter, alone or in total with its interactions. The indices are estimates from a seeded
# sample, and the lines show their 95% intervals.

# %%
varied = vary_inputs(high.replace(initial=end_point), "I", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
paper.confirm(r"Natural death, $\mu$, matters most. Contact, $\beta$, explains under 1%: it is a "
              "strong lever on $R_0$, but so far above the threshold it hardly moves the cases.",
              [max(varied.total, key=varied.total.get) == "mu", varied.total["beta"] < 0.01])

# %% [markdown]
# ### From any start: global stability
#
# Eigenvalues speak only of small pushes, yet the paper's runs start far from both points. Would
# other starts end at the same place? They would. The proofs are ours, and nobody has reviewed them.
#
# > **Theorem.** Let all rates be positive, let $m > 0$, and let no state be negative at the start.
# > If $R_0 \le 1$, the solution goes to $E_1^*$. If $R_0 > 1$ and $I(0) > 0$, it goes to $E_2^*$.
#
# First we need the signs of the states. Where $S = 0$ we have $S' = \alpha + \mathit{ax} > 0$, so
# $S$ is positive at every time after the start, even if $S(0) = 0$. The rate $I'$ is a multiple of
# $I$, so a positive $I$ stays positive, and $I = 0$ stays zero. We may therefore begin the argument
# just after the start, where the logarithms below are finite.
#
# The idea is Lyapunov's: find a bowl $L$, with its lowest point at the equilibrium, in which the
# state can only slide down. We build it from $h(x) = x - x^* - x^*\ln(x/x^*)$, which is zero at
# $x^*$, positive elsewhere, and infinite at 0 and at infinity. The chain rule gives the slope of
# $L$ along a solution without solving anything.

# %% tags=["show-code"]
def h(x, x_star):
    return x - x_star - x_star * sp.log(x / x_star)

def along(L):
    return sum(L.diff(x) * rate for x, rate in zip(X, f, strict=True))

# %% [markdown]
# **Below the threshold,** take $L = h(S) + I$, centred on $S_1$.

# %%
L1 = h(S, S1) + I
slope1 = -mu * (S - S1) ** 2 / S + m * (R0 - 1) * I
paper.confirm(f"$$L' = {paper.tex(slope1)}$$", paper.identical(along(L1), slope1))

# %% [markdown]
# In words: with $R_0 < 1$ neither term is positive, and both vanish only where $S = S_1$ and
# $I = 0$. The state cannot run off to infinity, since the bowl rises without end on every side. So
# it slides down to that point. With $R_0 = 1$ only the first term is left. The solution then ends
# among the states that can stay at $S = S_1$ (LaSalle's principle), and $S' = 0$ there needs
# $I = 0$.
#
# **Above the threshold,** take $L = h(S) + h(I)$, centred on $S_2$ and $I_2$.

# %%
S2, I2 = paper.let("S2", E2[S]), paper.let("I2", E2[I])
L2 = h(S, S2) + h(I, I2)
slope2 = -(alpha + ax) * (S - S2) ** 2 / (S * S2)
paper.confirm(f"$$L' = {paper.tex(slope2)}$$", paper.identical(along(L2), slope2))

# %% [markdown]
# In words again: $L$ never rises, but it pauses on the whole line $S = S_2$. LaSalle's principle
# says that a solution ends among the states that can *stay* on that line. Staying needs $S' = 0$,
# which gives $I = I_2$. In both cases $R$ follows, since it obeys $R' = \omega I - \mu R$ and $I$
# has a limit. A start with $I = 0$ never gains any infection, and goes to $E_1^*$. ∎
#
# Here is the second bowl, seen from above.

# %%
height = sp.lambdify([S, I], paper.value(L2, high))
grid = np.meshgrid(np.geomspace(0.01, 1, 80), np.geomspace(0.05, 5, 80))
figure, plane = plot.panels(height=3.4)
plane.contour(*grid, height(*grid), [0.02, 0.1, 0.3, 0.6, 1, 1.5], colors="0.75", linewidths=0.8)
for start in ({S: 0.6, I: 0.1}, {S: 0.5, I: 3}):
    path = simulate(high.replace(initial=start), times)
    plane.plot(path[S], path[I], marker="s", markevery=[0])
plane.plot(end_point[S], end_point[I], "ko")
plane.set(xscale="log", yscale="log", xlabel="$S$, susceptible", ylabel="$I$, infected")
paper.figure("bowl", figure)

# %% [markdown]
# Words can hide a mistake, so we also test both slopes at thousands of random states, each with
# random parameters that meet the theorem's conditions.

# %%
below, above = (m > 0) & (R0 < 1), (m > 0) & (R0 > 1)
paper.confirm("Both bowls fall at every sample.",
              [paper.sample(along(L1), below).max() < 0, paper.sample(along(L2), above).max() < 0])

# %% [markdown]
# A test is worth something only if it can fail. So we try two wrong bowls as well: the first one
# above the threshold, and the second with twice the weight on $h(I)$.

# %%
wrong = [along(L1), along(L2 + h(I, I2))]
paper.confirm("Both wrong bowls are caught rising.",
              [paper.sample(slope, above).max() > 0 for slope in wrong])

# %% [markdown]
# ## Exercises
#
# **1.** In Figure 4.1, $I$ grows at first although $R_0 < 1$. Why is that no contradiction? Find
# the number of susceptible people below which it stops growing, and check it against the run.

# %% tags=["solution"]
turning = float(paper.value(sp.solve(f[1] / I, S)[0], low))
paper.confirm(f"$R_0$ assumes a population of $S_1 = {free_point[S]:.2f}$, and the run starts "
              rf"with {first[S][0]:.0f}. $I$ grows as long as $S > m/\beta = {turning:.1f}$.",
              abs(first[S][first[I].argmax()] / turning - 1) < 0.02)

# %% [markdown]
# **2.** Add vaccination: a share $c$ of the babies who are born healthy goes straight to $R$. With
# Table 4.4, how large must $c$ be to end the infection?

# %% tags=["solution"]
c = sp.Symbol("c")
vaccinated = {alpha: (1 - c) * alpha, ax: (1 - c) * ax}
(needed,) = sp.solve(paper.spell_out(R0).subs(vaccinated) - 1, c)
paper.confirm("Births into $S$ shrink by the factor $1 - c$, and so does $R_0$. So $c$ must exceed "
              f"$1 - 1/R_0 = {paper.value(needed, high):.3f}$.",
              paper.identical(needed, 1 - 1 / R0))

# %% [markdown]
# **3.** The elasticity of $R_0$ to $x$ is $\frac{x}{R_0}\frac{\partial R_0}{\partial x}$. Find it
# by hand for $\mathit{ay}$. When would infection at birth be a stronger lever than contact, whose
# elasticity is 1?

# %% tags=["solution"]
elasticity = ay / R0 * paper.spell_out(R0).diff(ay)
paper.confirm(rf"It is $\mathit{{ay}}/m = {paper.value(elasticity, high):.2f}$. That passes 1 "
              r"when $\mathit{ay} > m$, that is, when $\mathit{ay} > (\mu + \sigma + \omega)/2$.",
              paper.identical(elasticity, ay / m))

# %% [markdown]
# **4.** At Table 4.4 the eigenvalues at $E_2^*$ are real, so the final approach has no waves. They
# are complex when $\text{trace}^2 < 4\det$. Keep the other values and vary $\beta$: for which $R_0$
# does the infection come in waves?

# %% tags=["solution"]
discriminant = (trace**2 - 4 * determinant).subs({mu: high.exact[mu], m: paper.value(m, high)})
least, most = sorted(sp.solve(discriminant, R0))
wavy = high.replace(values={"beta": 0.14})
paper.confirm(f"For $R_0$ between {float(least):.2f} and {float(most):.2f}. For example, "
              rf"$\beta = 0.14$ gives $R_0 = {paper.value(R0, wavy)}$ and a complex pair.",
              [not root.is_real for root in paper.value(block, wavy).eigenvals()])

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run asriyah2024 --set beta=0.05`.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
