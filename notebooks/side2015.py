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
# # Side 2015: hepatitis B with vaccination and migration
#
# S. Side, "Model SEIR pada Penularan Hepatitis B", *Jurnal Scientific Pinisi* 1(1), 97–102,
# October 2015. Our copy lacks the author and title, which we take from another paper's list of
# references.

# %% [markdown] tags=["summary"]
# The paper models hepatitis B with vaccination of newborns and migration, and reduces its four
# equations to three. **The reduction is right if the total population is held constant, but in the
# model the population changes.**
#
# We cannot verify that the model describes transmission between people, or that the reduced system
# is nonlinear. Both depend on one Greek letter, and our copy of the paper lost all its Greek
# letters. We show both possible meanings of that letter, and correct three typos. The paper gives
# no numbers, so all values here are our own examples. The author has not reviewed these findings.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Makalah ini memodelkan hepatitis B dengan vaksinasi bayi baru lahir dan migrasi,
# > lalu mereduksi empat persamaannya menjadi tiga. **Reduksi itu benar apabila total populasi
# > dianggap konstan, tetapi dalam model tersebut populasinya berubah.** Kami tidak dapat
# > memverifikasi bahwa model itu menggambarkan penularan antarmanusia, atau bahwa sistem hasil
# > reduksinya nonlinear. Keduanya bergantung pada satu huruf Yunani, sedangkan semua huruf Yunani
# > hilang dari salinan kami. Kami menyajikan kedua kemungkinan arti huruf itu dan memperbaiki tiga
# > salah tulis. Tidak ada nilai numerik yang tercantum dalam makalah, sehingga semua nilai di sini
# > adalah contoh dari kami. Temuan ini belum ditinjau oleh penulis.
#
# The next cell holds the settings for "Your scenario", the last section of this notebook. Changing
# them cannot change a verdict.

# %% tags=["parameters"]
scenario = "illustrative"  # the file in parameters/side2015/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.1}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.1}}]

# %% tags=["run"]
import numpy as np
import sympy as sp
from scipy.integrate import solve_ivp

import hepnb
from hepnb.notebook import Paper, critical_value, factor, plot, positive, say, table, vary_inputs

paper = Paper("side2015")
model = paper.model

# %% [markdown]
# ## What if?
#
# Suppose that hepatitis B is endemic, which means that it stays in the population, and that half of
# all newborns are vaccinated. How many infections would more vaccination prevent? The infection
# dies out if the *basic reproduction number* $R_0$ is below 1. This is the number of new cases that
# one case causes in a population that is free of the disease.
#
# The paper gives no values, and we cannot be sure of its equations. So the sliders use **our
# extension** of the model, with example values. We derive it in the section "Beyond the paper".

# %%
extension = Paper("side2015", variant="mass_action")
extension.explore(sliders=["rho", "gamma", "beta"])

# %% [markdown]
# ## The starting point (*epidemik*)
#
# The paper builds a model and simplifies it. It does not calculate equilibria or $R_0$, and it has
# no simulation. It begins with a diagram from Soewono (2006), which divides the population into
# four groups, called compartments. Their letters give the model its name, SEIR.
#
# - $S$ stands for the people who are susceptible (*rentan*), which means that they can be infected.
# - $E$ stands for those who are exposed.
# - $I$ stands for those who are infected (*terinfeksi*).
# - $R$ stands for those who have recovered (*sembuh*).
#
# In most textbooks, exposed people have caught the virus, but they have no symptoms and cannot yet
# infect others. The paper describes $E$ as the people who do show symptoms (*memperlihatkan
# gejala*). However, it also assumes that some people have caught the virus but cannot yet pass it
# on (*belum dapat menularkan*), which is the usual meaning of $E$. The same sentence adds that they
# are able to cause transmission (*mampu menyebabkan penularan*), so the meaning is not certain.
#
# Our copy has no images, so we draw the textbook diagram instead. Each box is a compartment, and
# each arrow is a flow of people. In the labels, $\beta$ is the transmission rate and $\sigma$ is
# the rate of moving from $E$ to $I$. The recovery rate is $\gamma$, and $\mu$ is the rate of both
# births and deaths.

# %%
usual = extension.scenario()
paper.figure("figure-1", plot.diagram(usual.replace(values={"rho": 0})))

# %% [markdown]
# ## Building the model (*pembentukan model SEIR*)
#
# The paper describes each flow in words, and then gives its formula. In our copy these formulas
# have kept their Latin letters, but they have lost their Greek letters. So we must reconstruct
# them, and the Greek letters on this page are our own choice.
#
# We use $\sigma$, $\gamma$ and $\mu$ as in the diagram. One letter is enough for births and deaths,
# because the abstract says that their rates are equal. We write $\rho$ for the share of newborns
# who are vaccinated, and $\lambda$ for the rate at which a susceptible person moves to $E$.
#
# The paper itself writes $N$ for the total population, $p_1$ for the immigration rate and $p_2$ for
# the emigration rate. In the table, $X$ stands for any one of the four compartments.
#
# | Flow | Our copy shows | Our reading |
# |:--|:--|:--|
# | births into $S$, not vaccinated | $NS$ and the digit 1 | $(1 - \rho)\mu NS$ |
# | births into $R$, vaccinated | $NS$ | $\rho\mu NS$ |
# | first symptoms, from $S$ to $E$ | $S$ | $\lambda S$ |
# | becoming infected, from $E$ to $I$ | $E$ | $\sigma E$ |
# | recovery, from $I$ to $R$ | $I$ | $\gamma I$ |
# | immigration into $X$ | $p_1X$ | $p_1X$ |
# | emigration from $X$ | $p_2X$ | $p_2X$ |
# | deaths in $X$ | $X$ | $\mu X$ |
#
# The derivative of each compartment is the sum of the flows into it, minus the sum of the flows out
# of it. We often write a derivative with a prime: $S'$ means $dS/dt$.

# %%
S, E, I, R = X = model.states
beta, sigma, gamma, rho, mu, p1, p2, N = model.symbols("beta sigma gamma rho mu p1 p2 N")


def system(births, infections):
    """Give the four derivatives. Our extension uses this too, with different births."""
    flows = [(1 - rho) * births - infections, infections - sigma * E,
             sigma * E - gamma * I, rho * births + gamma * I]
    return sp.Matrix(flows) + (p1 - p2 - mu) * sp.Matrix(X)

# %% [markdown]
# In most models, births are proportional to $N$. Here they are proportional to $NS$. This factor
# appears in the paper's text, in its equations, and again in one of its later equations, so we keep
# it.
#
# The result is the paper's equations (1) to (4), which it collects as system (5). Beside them it
# defines $N(t) = S + E + I + R$, and it solves this definition for $R$.

# %%
lam = paper.let("lam", tex=r"\lambda")
f = system(births=mu * N * S, infections=lam * S)
paper.show_system(dict(zip(X, f, strict=True)))
paper.printed("system (5)")

# %%
paper.printed("R from the total", sp.solve(N - model.definitions[N], R)[0])

# %% [markdown]
# ### One letter with two possible meanings
#
# Most of the lost letters are clearly constants, so it does not matter which names we give them.
# The exception is the letter that we call $\lambda$. In papers on epidemics, a letter in this
# position can have two different meanings. We call them the two *readings*.
#
# 1. **A constant**, $\lambda = \beta$. The evidence for this reading is that the text never defines
#    the letter with a formula. Such a formula would contain $I$, and that Latin letter would still
#    be in our copy.
# 2. **A force of infection**, $\lambda = \beta I/N$. This is a rate that grows with the share of
#    people who are infected. The evidence for this reading is that the paper is about transmission,
#    and that it calls its last system nonlinear. The definition may be in one of the two diagrams
#    that our copy lacks.
#
# We cannot decide between the two readings, so we examine both. The diagram shows the first
# reading, and the table gives the example values that we use on this page.

# %%
second = Paper("side2015", variant="force_of_infection")
f1, f2 = f.subs(lam, beta), f.subs(lam, beta * I / N)

# %% tags=["remove-cell"]
paper.confirm("Each reading has a model file, and both files agree with the equations above.",
              [paper.identical(f1, sp.Matrix(list(model.equations.values()))),
               paper.identical(f2, sp.Matrix(list(second.model.equations.values())))])

# %%
illustrative = paper.scenario("illustrative")
paper.figure("figure-2", plot.diagram(illustrative))
paper.show_symbols({"Example value": illustrative})

# %% [markdown]
# ## What follows from system (5)
#
# The paper calls system (5) nonlinear. A system is linear if the right sides of its equations
# contain no products or other nonlinear functions of the compartments. All their second partial
# derivatives are then zero.
#
# Here the paper defines $N$ as the sum of the four compartments. So the births contain
# $NS = (S + E + I + R)S$, which includes the term $S^2$. This makes the system nonlinear in both
# readings of $\lambda$.

# %%
readings = [paper.spell_out(f1), paper.spell_out(f2)]
paper.printed("(5) is nonlinear", [positive(rates[3].diff(S, 2)) for rates in readings])

# %% [markdown]
# Does the system describe transmission between people? If it does, new cases can only come from
# existing cases. So when nobody is exposed or infected, $E$ must stay at zero. To test this, we
# substitute $E = I = 0$ into the equation for $E'$. The two readings give different results.

# %%
from_nothing = [rates[1].subs({E: 0, I: 0}) for rates in readings]
say(f"With a constant, we get $E' = {paper.tex(from_nothing[0])}$. With a force of infection, we "
    f"get $E' = {paper.tex(from_nothing[1])}$.")
paper.printed("transmission")

# %% [markdown]
# With a constant, people become ill even when nobody is infectious, as they would from polluted
# water. A population with susceptible people can then never stay free of the disease, so $R_0$ is
# not defined. With a force of infection, an outbreak must grow from its first cases.
#
# The figure shows both readings, with the same values and the same initial state. Each curve is one
# compartment divided by the total population. With a constant, the infected share rises quickly
# from the start. With a force of infection, it rises much more slowly.

# %%
same_start = second.scenario(values=illustrative.values, initial=illustrative.initial, t_end=40)
runs = {"A constant": hepnb.simulate(illustrative),
        "A force of infection": hepnb.simulate(same_start)}

# %%
figure, both = plot.panels(1, 2, sharey=True)
for axes, (title, run) in zip(both, runs.items(), strict=True):
    axes.plot(run.t, (run.y / run.y.sum(axis=0)).T, label=["$S/N$", "$E/N$", "$I/N$", "$R/N$"])
    axes.set(title=title, xlabel="$t$, time (year)")
both[0].set_ylabel("share of the population")
figure.legend(handles=list(both[0].lines), loc="outside upper center", ncols=4)
paper.figure("as-reconstructed", figure)

# %% [markdown]
# ### Two remarks on the births
#
# The first remark is that the population is not constant. The abstract assumes that the birth rate
# equals the death rate, and we have used this assumption. But the population still changes, because
# of migration and because the births contain the factor $S$.
#
# To see this, we add the four equations. The flows between compartments cancel, so the sum is the
# same in both readings. We divide it by $N$ to get the growth rate per person.

# %%
growth = factor(paper.spell_out(sum(f) / N))
paper.show({r"\frac{N'}{N}": growth})

# %% [markdown]
# The second remark is that, in our reconstruction, this growth rate increases with $S$. So the
# results depend on the unit in which we count people. The simulations above start from $N = 1$,
# which means that the unit is the whole initial population.
#
# Suppose that we start from $N = 100$ instead, with the same shares. A larger population has more
# births per person, so it grows faster, and then it has even more births per person. A solution
# that grows in this way becomes infinite in a finite time.

# %%
def time_to_reach(size, rates):
    derivatives = sp.lambdify([X], list(paper.value(rates, illustrative)))

    def reached(t, state):
        return state.sum() - size

    reached.terminal = True
    start = 100 * np.array(list(illustrative.initial.values()))
    run = solve_ivp(lambda t, state: derivatives(state), (0, 40), start, events=reached, rtol=1e-8)
    return run.t_events[0][0]

# %% [markdown]
# The table shows when this population reaches one million and one billion, with our example values.
# In both readings, the two times are less than one day apart.

# %%
rows = []
for name, rates in zip(runs, readings, strict=True):
    million, billion = time_to_reach(1e6, rates), time_to_reach(1e9, rates)
    assert billion - million < 1 / 365
    rows.append([name, f"{million:.4f}", f"{billion:.4f}"])
say(table(["Reading", "Years until $N = 10^6$", "Years until $N = 10^9$"], rows))

# %% [markdown]
# ## The system in shares, (6)
#
# Next, the paper divides each compartment by $N$, to get its share of the population. It writes
# $x = S/N$ for the susceptible share, $u = E/N$ for the exposed share, and $y = I/N$ for the
# infected share. The fourth share, $z$, must belong to the remaining compartment, $R$.

# %%
x, u, y, z = shares = [paper.let(name, state=True) for name in "xuyz"]
paper.printed("z", factor(paper.spell_out(N - S - E - I)) / N)

# %% [markdown]
# Beside system (5) the paper writes $N(t)$, which is a function of time. But in the shares it
# writes only $N$, and it divides each equation by $N$ as if $N$ were a constant. We first do the
# same. For example, we take $x' = S'/N$, and substitute $S = xN$ on the right side.
#
# We then compare our four equations with the paper's system (6). Boxes mark the parts that differ.
# We can test only the Latin letters, because the rest of each "printed" formula is our
# reconstruction. We keep the letter $\lambda$, so these verdicts hold in both readings.

# %%
as_shares = {S: x * N, E: u * N, I: y * N, R: z * N}
divided = (f.subs(as_shares) / N).expand()
P2 = paper.let("P2")
for share, rate in zip(shares, divided, strict=True):
    paper.printed(f"d{share}/dt", rate)

# %% [markdown]
# However, we have seen that $N$ is not constant. So the derivative of $x = S/N$ needs the quotient
# rule:
#
# $$x' = \frac{S'}{N} - x\,\frac{N'}{N}.$$
#
# System (6) has only the first term, and the same is true for the other three shares. Without the
# second terms, the four shares do not keep a sum of 1.
#
# Could the missing terms be among the letters that our copy lost? They cannot. The missing terms
# would cancel $p_1$ and $p_2$, but system (6) still contains both.
# [Ristiawan's paper](ristiawan2023.ipynb) leaves out the same kind of term, and gets the same
# verdict.

# %%
true_shares = (sp.Matrix(X) / model.definitions[N]).jacobian(X) * f
lacking = -growth * sp.Matrix(X) / N
assert paper.identical(true_shares, f / N + lacking) and paper.identical(true_shares.diff(p1), 0)
paper.printed("rescaling", paper.identical(true_shares, f / N))

# %% [markdown]
# ## The reduced system, (7)
#
# People who have recovered are immune, so the paper removes the equation for $z$. The first three
# equations of (6) remain, and they form system (7). This step is valid if those three equations do
# not contain $z$. We check this for the printed equations in both readings. In shares, the force of
# infection is $\lambda = \beta y$.

# %%
system7 = sp.Matrix([paper.quoted(key) for key in ("dx/dt", "du/dt", "dy/dt")]).subs(P2, p2)
reduced = [system7.subs(lam, beta), system7.subs(lam, beta * y)]
paper.printed("z can be dropped", [paper.identical(rates.diff(z), 0) for rates in reduced])

# %% [markdown]
# The paper's conclusion combines the two steps: the four equations of (5) can be reduced to three.
# This is true if the equations for $S$, $E$ and $I$ do not contain $R$. Here we hold $N$ constant,
# as the paper does, because we have already given a separate verdict on the change in $N$.

# %%
paper.printed("four to three", [paper.identical(rates[:3, :].diff(R), 0) for rates in (f1, f2)])

# %% [markdown]
# The condition that $N$ is constant is important. If $N$ is the changing total $S + E + I + R$,
# then the births in the equation for $S$ depend on $R$. To see this in our reconstruction, we
# differentiate $S'$ with respect to $R$ in the first reading.

# %%
feedback = readings[0][0].diff(R)
paper.confirm(rf"The result is $\partial S'/\partial R = {paper.tex(factor(feedback))}$, which is "
              "not zero. Our extension, below, shows one way to reduce the system although $N$ "
              "changes.",
              not paper.identical(feedback, 0))

# %% [markdown]
# Finally, the paper calls system (7) nonlinear. We can test this with the Jacobian matrix $J$,
# which holds the partial derivatives of the three equations with respect to $x$, $u$ and $y$. The
# system is linear if and only if $J$ contains none of these three variables.
#
# When $N$ is held constant, the births are linear, so the answer depends only on $\lambda$. We keep
# the births as the paper prints them, because the missing factor $N$ is then only a constant. To
# shorten the matrices, we write $m = p_1 - p_2$ for the net migration rate.

# %%
m = paper.let("m", p1 - p2)
J1, J2 = (rates.jacobian([x, u, y]).subs(p1, m + p2) for rates in reduced)
assert not J1.has(x, u, y) and J2.has(x, y)
say("With a constant, the Jacobian contains only parameters, so the system is linear.")
paper.show({"J": J1})
say("With a force of infection, the Jacobian contains $x$ and $y$, so the system is nonlinear.")
paper.show({"J": J2})
paper.printed("(7) is nonlinear")

# %% [markdown]
# ## All claims (*kesimpulan*)
#
# With a complete copy of the paper, we could decide the three claims that we cannot verify now. If
# the lost letter is a force of infection and $N$ is held constant, all four of the paper's
# conclusions are true. Our finding about the division by $N$ depends only on letters that our copy
# has kept.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper: our extension
#
# **The rest of this page is our own work, and the author does not claim any of it. All values are
# examples.**
#
# We take the second reading, in which new infections occur at the rate $\beta SI/N$. This form is
# called *standard incidence*. We then make one change: the births are $\mu N$ instead of $\mu NS$.
# Now births and deaths are equal, so the population changes only through the net migration rate
# $m$.

# %%
counts = system(births=mu * N, infections=beta * S * I / N).subs(p1, m + p2)
paper.show_system(dict(zip(X, counts, strict=True)))
paper.confirm("The sum of these four equations is $N' = mN$.", paper.identical(sum(counts), m * N))

# %% [markdown]
# This time we calculate the derivatives of the shares with the quotient rule. Since $N'/N = m$, the
# rule gives $x' = S'/N - mx$, and similar equations for $u$, $y$ and $z$.
#
# **All terms with migration then cancel.** The reason is that migration changes every compartment
# by the same percentage, so it cannot change the shares. The first three equations below contain
# neither $z$ nor $N$, and two of them contain the product $xy$. So they form a reduced, nonlinear
# system of the kind that the paper describes.

# %%
rescaled = ((counts - m * sp.Matrix(X)).subs(as_shares) / N).expand()
paper.show_system(dict(zip(shares, rescaled, strict=True)))

# %% [markdown]
# The sliders at the top of this page use these equations, and so do the figures below. Their labels
# write the shares $x$, $u$, $y$ and $z$ as $S$, $E$, $I$ and $R$.

# %% tags=["remove-cell"]
in_the_file = sp.Matrix(list(extension.model.equations.values()))
paper.confirm("The model file of the extension has these equations.",
              paper.identical(rescaled.subs(zip(shares, X, strict=True)), in_the_file))

# %% [markdown]
# ### The reproduction number
#
# At the disease-free point, $u = y = 0$. The equation $x' = 0$ then gives the susceptible share
# $x_0 = 1 - \rho$. We find $R_0$ with the *next generation matrix*, in three steps.
#
# 1. We differentiate $u'$ and $y'$ with respect to $u$ and $y$, and substitute the disease-free
#    point. This gives a $2 \times 2$ matrix.
# 2. We write that matrix as $F - V$. The matrix $F$ holds the new infections, and $V$ holds all
#    other changes.
# 3. Then $R_0$ is the largest eigenvalue of $FV^{-1}$. The second row of $FV^{-1}$ is zero, so one
#    eigenvalue is 0, and $R_0$ is the first entry.

# %%
x0 = factor(sp.solve(rescaled[0].subs(y, 0), x)[0])
F = sp.Matrix([beta * x0 * y, 0]).jacobian([u, y])
V = (F - rescaled[1:3, :].jacobian([u, y]).subs(x, x0)).expand()
R0 = paper.let("R0", factor((F * V.inv()).trace()))
paper.show(F=F, V=V, R0=paper.spell_out(R0))

# %% [markdown]
# ### A policy question
#
# Suppose that the infection is endemic, and that half of all newborns are vaccinated. We compare
# two policies, which both begin after one year. The first vaccinates 90% of newborns. The second is
# a yearly campaign that vaccinates 5% of the people who are susceptible at that time. Which policy
# prevents more infections in thirty years?
#
# In the figure and the table, "as now" means that nothing is changed. The row "averted" gives the
# infections that a policy prevents.

# %%
as_now = usual.replace(initial="endemic", t_end=30)
newborns = as_now.replace(interventions=[{"at": 1, "values": {"rho": 0.9}}])
campaign = as_now.replace(interventions=[
    {"at": 1, "every": 1, "states": {"S": "0.95*S", "R": "R + 0.05*S"}}])
outcomes = hepnb.compare({"as now": as_now, "90% of newborns": newborns, "campaign": campaign})
outcomes

# %%
total = outcomes["as now"]["infections"]
by_birth, by_campaign = (outcomes[name]["averted"] for name in ("90% of newborns", "campaign"))
say(f"If nothing is changed, the new infections in thirty years add up to {total:.1%} of the "
    f"population. Vaccinating more newborns prevents {by_birth / total:.0%} of them, and the "
    f"campaign prevents {by_campaign / total:.0%}.")

# %% [markdown]
# The two policies have similar effects, but they work in different ways. Vaccinating more newborns
# reduces $R_0$ to below 1. The campaign does not change $R_0$ in the table. It moves people from
# $S$ to $R$ once a year, but it changes none of the parameters from which $R_0$ is calculated.
#
# ### How much vaccination is enough?
#
# The share $\rho$ of newborns who are vaccinated is called the *coverage*. Since $R_0$ is
# proportional to $1 - \rho$, a high enough coverage always brings $R_0$ below 1. The higher the
# transmission rate $\beta$ is, the closer this coverage must be to 100%.
#
# The figure shows $R_0$ for different values of $\rho$ and $\beta$. The circle marks our example
# values, and the solid line marks $R_0 = 1$.

# %%
say(f"With our example values, $R_0 = {paper.value(R0, usual):.3f}$. Vaccinating "
    f"{critical_value(usual, 'rho'):.0%} of newborns would reduce it to 1.")
paper.figure("threshold", plot.threshold_map(usual, "rho", "beta"))

# %% [markdown]
# ### The effect of migration
#
# The number $R_0$ tells us whether a small infected *share* grows. We may also ask whether the
# *number* of cases grows. To answer this, we repeat the calculation with the equations for $E$ and
# $I$, which count people.
#
# Those equations still contain the net migration rate $m$. If $m > 0$, migration adds cases, which
# has the same effect as a longer illness. The only change in the calculation is that $V$ has
# $\mu - m$ in place of $\mu$. We call the result $R_m$. When there are only a few cases, their
# number grows if $R_m > 1$.

# %%
assert paper.identical(counts[1:3, :].jacobian([E, I]).subs(S, x0 * N), F - V.subs(mu, mu - m))
R_count = paper.spell_out(R0).subs(mu, mu - m)
paper.show({"R_m": R_count})

# %% [markdown]
# The figure shows the coverage that is needed for each aim. Above the solid line, $R_0 < 1$, so a
# small infected share falls. Above the dashed line, $R_m < 1$, so the number of cases falls.
#
# When $m > 0$, the dashed line is the higher one. For a coverage between the two lines, the
# infected share falls, but the number of cases still rises, because the population grows.

# %%
net = np.linspace(-0.05, 0.05, 101)
coverage = sp.lambdify(m, sp.solve(R_count - 1, rho)[0].subs(usual.exact))
figure, axes = plot.panels()
axes.plot(net, np.full_like(net, coverage(0)), label="for the share to fall")
axes.plot(net, coverage(net), label="for the number to fall")
axes.set(xlabel="$m$, net migration (1/year)", ylabel=r"$\rho$, share of newborns to vaccinate")
axes.legend()
paper.figure("migration", figure)

# %% [markdown]
# ### Which parameters affect $R_0$ most?
#
# The *elasticity* of $R_0$ with respect to a parameter is the percentage by which $R_0$ changes
# when that parameter grows by 1%. In the chart, a bar to the right means that $R_0$ rises, and a
# bar to the left means that it falls.
#
# When half of all newborns are vaccinated, the effect of $\rho$ is as strong as the effect of
# $\beta$, in the opposite direction. The rate $\sigma$, which determines the time that people spend
# in $E$, has almost no effect.

# %%
paper.figure("levers", plot.elasticities(usual))

# %% [markdown]
# An elasticity describes a small change in one parameter. To study larger changes in all five
# parameters together, we simulate the model many times. Each time, every parameter gets a random
# value within 20% of its example value.
#
# The left panel shows the infected share over time. The solid line is the solution with unchanged
# values. At each time, the narrow band contains the middle 50% of the simulations, and the wide
# band contains the middle 90%.
#
# The right panel shows *Sobol indices*. A Sobol index is the fraction of the variance of the final
# value that is due to one parameter. The index marked "alone" counts only the effect of that
# parameter by itself. The index marked "in all" also counts its joint effects with other
# parameters. The indices are estimated from a sample, and the horizontal lines are their 95%
# confidence intervals.

# %%
varied = vary_inputs(usual, "I", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
paper.confirm(r"The final infected share depends most on the vaccination coverage $\rho$.",
              max(varied.total, key=varied.total.get) == "rho")

# %% [markdown]
# ### Global stability
#
# We now prove that $R_0$ decides what happens in the long term, even if the solution starts far
# from an equilibrium.
#
# **Theorem.** Suppose that all rates of the extension are positive, and that $0 \le \rho < 1$.
# Suppose that the four shares start from non-negative values that add up to 1. If $R_0 \le 1$, the
# solution tends to the disease-free point. If $R_0 > 1$ and $u$ or $y$ is positive at the start,
# the solution tends to the endemic point.
#
# This theorem and its proof are ours, and nobody has reviewed them. We use
# [the Lyapunov method](asriyah2024.ipynb#The-Lyapunov-method): we find a function $L$ that is
# smallest at the equilibrium and never increases along a solution. The proof has four steps.
#
# 1. We choose $L$ for $R_0 \le 1$, and calculate its derivative $L'$ along solutions.
# 2. For $R_0 > 1$, we find the endemic point and then do the same.
# 3. We check that $L$ is defined along every solution that the theorem covers.
# 4. We use LaSalle's principle to show that the solution tends to the equilibrium.
#
# Both functions are built from the function $h$ below. Here $X$ is a share, and $X^*$ is its value
# at the equilibrium:
#
# $$h(X) = X - X^* - X^*\ln\frac{X}{X^*}.$$
#
# This function is zero at $X = X^*$ and positive for every other $X > 0$. It grows without bound as
# $X$ tends to 0 or to infinity. By the chain rule, its derivative along a solution is
# $(1 - X^*/X)\,X'$.

# %%
def h(share, centre):
    return share - centre - centre * sp.log(share / centre)


def rate_of(function):
    return (sp.Matrix([function]).jacobian(shares) * rescaled)[0]

# %% [markdown]
# **Step 1: the case $R_0 \le 1$.** We take $L = h(x) + u + wy$, where the equilibrium value of $x$
# is $x_0$. The weight $w = \beta x_0/(\gamma + \mu)$ is the number of people whom one infectious
# person infects. We choose it because it makes the terms with $y$ cancel in $L'$.
#
# We substitute the equations for the shares into $L' = (1 - x_0/x)\,x' + u' + wy'$, and simplify.
# In the result below, neither term is positive when $R_0 \le 1$.

# %%
falling = rate_of(h(x, x0) + u + beta * x0 / (gamma + mu) * y)
paper.confirm(r"$$L' = -\mu\frac{(x - x_0)^2}{x} - (\sigma + \mu)(1 - R_0)\,u$$",
              paper.identical(falling, -mu * (x - x0) ** 2 / x - (sigma + mu) * (1 - R0) * u))

# %% [markdown]
# **Step 2: the case $R_0 > 1$.** We first find the endemic point, and mark its shares with a star.
# The equation $y' = 0$ gives $y^*$ as a multiple of $u^*$. We substitute this into $u' = 0$ and
# divide by $u^*$, which gives $x^*$. Finally, the sum of $x' = 0$ and $u' = 0$ gives $u^*$.

# %%
x_star = paper.let("x_star", x0 / R0, tex="x^*")
u_star = paper.let("u_star", mu * (x0 - x_star) / (sigma + mu), tex="u^*")
y_star = paper.let("y_star", sigma * u_star / (gamma + mu), tex="y^*")
at_endemic = rescaled[:3, :].subs({x: x_star, u: u_star, y: y_star})
paper.confirm(r"The results are $x^* = x_0/R_0$, $u^* = \mu(x_0 - x^*)/(\sigma + \mu)$ and "
              r"$y^* = \sigma u^*/(\gamma + \mu)$. At this point, the derivatives $x'$, $u'$ and "
              "$y'$ are all zero.", paper.identical(at_endemic, 0))

# %% [markdown]
# All three shares are positive when $R_0 > 1$. We use them as the equilibrium values in
# $L = h(x) + h(u) + w\,h(y)$. The weight is now $w = \beta x^*/(\gamma + \mu)$. The derivative is
# shorter if we write it with the ratios $a = x/x^*$, $b = u/u^*$ and $c = y/y^*$.

# %%
def endemic_rate(weight):
    return rate_of(h(x, x_star) + h(u, u_star) + weight * h(y, y_star))


w = beta * x_star / (gamma + mu)
a, b, c = x / x_star, u / u_star, y / y_star
brackets = mu * (2 - a - 1 / a) + beta * y_star * (3 - 1 / a - a * c / b - b / c)
paper.confirm(r"$$\frac{L'}{x^*} = \mu\left(2 - a - \frac1a\right)"
              r" + \beta y^*\left(3 - \frac1a - \frac{ac}b - \frac bc\right)$$",
              paper.identical(endemic_rate(w) / x_star, brackets))

# %% [markdown]
# To find the sign, we use the inequality of arithmetic and geometric means. It says that if $n$
# positive numbers have the product 1, their sum is at least $n$. The sum equals $n$ only if all the
# numbers are 1.
#
# In the first bracket, $a$ and $1/a$ have the product 1, so their sum is at least 2. In the second
# bracket, the three subtracted terms have the product 1, so their sum is at least 3. Therefore
# neither bracket is positive, and $L' \le 0$.
#
# **Step 3: $L$ is defined along the solution.** The function $h$ contains a logarithm, so it needs
# positive values. No share can become negative, because its derivative is not negative when the
# share is zero. If $x = 0$, then $x' = (1 - \rho)\mu > 0$, so $x$ is positive at every time after
# the start. This is all that we need for $R_0 \le 1$.
#
# For $R_0 > 1$, the theorem assumes that $u$ or $y$ is positive at the start. Each of these
# compartments produces new members of the other, so both shares are positive at every later time.
#
# So in both cases $L$ is finite after the start, and it never increases. It follows that $x$, $u$
# and $y$ stay bounded, and that the shares inside $h$ do not come close to zero.
#
# **Step 4: the limit.** LaSalle's principle now says that the solution approaches the set of
# solutions along which $L' = 0$ at all times. We show that along those solutions, $x$, $u$ and $y$
# have their equilibrium values.
#
# For $R_0 \le 1$, the condition $L' = 0$ requires $x = x_0$. So $x' = 0$, and the equation for $x$
# becomes $\beta x_0y = 0$. Therefore $y = 0$ at all times. The equation for $y$ then becomes
# $\sigma u = 0$, so $u = 0$ too.
#
# For $R_0 > 1$, the condition $L' = 0$ requires $a = 1$ and $b = c$. Again $x' = 0$, and the
# equation for $x$ becomes $\beta x^*y = \beta x^*y^*$. Therefore $c = 1$, and so $b = 1$ too.
#
# In both cases, the last share $z = 1 - x - u - y$ also tends to its equilibrium value. ∎
#
# **A numerical check.** As a separate check of the algebra, we calculate $L'$ at many random states
# and parameter values. To show that this check can detect an error, we repeat it with a wrong
# function, in which the weight $w$ is doubled.

# %%
right, planted = paper.sample(endemic_rate(w), R0 > 1), paper.sample(endemic_rate(2 * w), R0 > 1)
paper.confirm(f"For $R_0 > 1$, we find $L' < 0$ at all {len(right)} random points. The wrong "
              f"function increases at {(planted > 0).sum()} of them, so the check rejects it. "
              "For $R_0 < 1$, the function of step 1 also has $L' < 0$ at every random point.",
              [right.max() < 0, planted.max() > 0, paper.sample(falling, R0 < 1).max() < 0])

# %% [markdown]
# ## Exercises
#
# **1.** In the first reading, where $\lambda = \beta$, system (7) is linear. Solve its first
# equation, as the paper prints it. With our example values, how long does it take for the
# susceptible share to fall to half of its initial value?

# %% tags=["solution"]
decay = -reduced[0][0].diff(x)
say(r"With $\lambda = \beta$, the first equation is:")
paper.show({"x'": reduced[0][0]})
paper.confirm("Every term is a constant multiple of $x$. So we can write the equation as "
              f"$x' = -kx$, with $k = {paper.tex(sp.expand(decay))}$. Its solution is "
              r"$x(t) = x(0)\,e^{-kt}$.", paper.identical(reduced[0][0], -decay * x))
decay_rate = float(paper.value(decay, illustrative))
say(r"The share is half of its initial value when $e^{-kt} = 1/2$, that is, when $t = (\ln 2)/k$. "
    f"Our example values give $k = {decay_rate:g}$ per year, so this takes "
    f"{np.log(2) / decay_rate:.2f} years.")

# %% [markdown]
# **2.** In the second reading, where $\lambda = \beta I/N$, system (5) has a disease-free
# equilibrium with $S > 0$. Find its total population $N$. How does this number help to explain the
# unlimited growth that we saw from $N = 100$?

# %% tags=["solution"]
paper.confirm("Without the disease we have $I = 0$, so the first equation of (5) becomes\n\n"
              r"$$S' = \bigl((1 - \rho)\mu N - (\mu + p_2 - p_1)\bigr)S.$$",
              paper.identical(f2[0].subs(I, 0), ((1 - rho) * mu * N - (mu + p2 - p1)) * S))
balance = (mu + p2 - p1) / ((1 - rho) * mu)
size = float(paper.value(balance, illustrative))
paper.confirm("At an equilibrium with $S > 0$, the factor in front of $S$ must be zero. This gives "
              f"$N = {paper.tex(balance)}$, which is {size:g} with our example values. The start "
              "$N = 100$ is far above this number.",
              [paper.identical(f2[0].subs({I: 0, N: balance}), 0), size < 100])
say("In a population above this size, the factor is positive: more people are born into $S$ than "
    "leave it by death and net emigration. The larger the population becomes, the larger the "
    "factor is. Only infection can then slow the growth of $S$.")

# %% [markdown]
# **3.** In the extension, suppose that the vaccine protects only 90% of the newborns who receive
# it. Which coverage is now needed to reduce $R_0$ to 1? Above which value of $\beta$ is even a
# coverage of 100% not enough?

# %% tags=["solution"]
unvaccinated = beta * sigma / ((gamma + mu) * (sigma + mu))
A = float(paper.value(unvaccinated, usual))
paper.confirm(rf"Write $R_0 = (1 - \rho)A$, where $A = {paper.tex(unvaccinated)}$ is the "
              f"reproduction number without vaccination. Our example values give $A = {A:.3f}$.",
              paper.identical(R0, (1 - rho) * unvaccinated))
needed = (1 - 1 / A) / 0.9
paper.confirm(r"Now only the share $0.9\rho$ of newborns is protected, so $R_0 = (1 - 0.9\rho)A$. "
              r"We set this equal to 1, and find $\rho = (1 - 1/A)/0.9$. So "
              f"{needed:.0%} of newborns must be vaccinated.",
              np.isclose(needed, critical_value(usual, "rho") / 0.9))
limit = usual.values["beta"] * 10 / A
at_limit = paper.value(R0, usual.replace(values={"rho": 0.9, "beta": limit}))
paper.confirm(r"With full coverage, $\rho = 1$ and $R_0 = 0.1A$. This is above 1 when $A > 10$. "
              r"Since $A$ is proportional to $\beta$, that happens when $\beta$ is above "
              rf"${usual.values['beta']:g} \times 10/{A:.3f} = {limit:.2f}$ per year.",
              np.isclose(float(at_limit), 1))

# %% [markdown]
# **4.** Consider the endemic point of the extension. Show that vaccinating more newborns lowers the
# infected share $y^*$, but does not change the susceptible share $x^*$.

# %% tags=["solution"]
susceptible = factor(paper.spell_out(x_star))
paper.confirm(r"We start from $x^* = x_0/R_0$. Both $x_0$ and $R_0$ have the factor $1 - \rho$, so "
              f"this factor cancels. The result is $x^* = {paper.tex(susceptible)}$, which does "
              r"not contain $\rho$.", paper.identical(susceptible.diff(rho), 0))
paper.confirm(r"Next, we substitute $u^*$ and $x_0 = 1 - \rho$ into the formula for $y^*$:" "\n\n"
              r"$$y^* = \frac{\sigma\mu\,(1 - \rho - x^*)}{(\gamma + \mu)(\sigma + \mu)}.$$",
              paper.identical(y_star,
                              sigma * mu * (1 - rho - x_star) / ((gamma + mu) * (sigma + mu))))
derivative = factor(paper.spell_out(y_star).diff(rho))
paper.confirm(rf"Therefore $\partial y^*/\partial\rho = {paper.tex(derivative)}$, which is "
              "negative. So more vaccination moves people from the exposed and infected shares to "
              "the immune share, while the susceptible share stays the same.",
              positive(-derivative))

# %% [markdown] tags=["run", "remove-cell"]
# ## Your scenario
#
# This section simulates the scenario that is set in the parameters cell at the top. Change that
# cell and run the notebook again, or use the command `hepnb run side2015 --set beta=0.1`. It
# simulates system (5) in the first reading, with our example values.
#
# A scenario that you save from the sliders belongs to the extension instead. You can load it with
# `extension.scenario("my_scenario")`.

# %% tags=["run", "remove-cell"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
