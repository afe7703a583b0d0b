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
# # Side 2015: SEIR with vaccination and migration
#
# S. Side, "Model SEIR pada Penularan Hepatitis B", *Jurnal Scientific Pinisi* 1(1), 97–102,
# October 2015. Our copy lacks the author and title, which we take from another paper's list of
# references.

# %% [markdown]
# The paper builds an SEIR model with vaccination of newborns, immigration and emigration, and
# reduces it from four equations to three. It has no values, simulation, equilibrium or $R_0$.
#
# **Its conclusion stands, as far as our copy lets us verify it.** The four equations are nonlinear
# as the paper defines them, and they reduce to three if the population $N$ is held constant. Two
# other main statements cannot be verified, because our copy lost every Greek letter. If one of
# those letters is a force of infection, the model has transmission and the reduced system is
# nonlinear, as the paper says. If it is a constant, neither is so. We show both readings and choose
# neither.
#
# One step needs repair under both. The rescaling treats $N$ as a constant, although births and
# migration change it. There are also three slips of one letter each. We end with an extension of
# our own, in which the reduction is exact. **Every value is illustrative**, and the author has not
# reviewed these findings.
#
# > **Ringkasan.** Makalah ini menyusun model SEIR dengan vaksinasi bayi, imigrasi, dan emigrasi,
# > lalu mereduksinya dari empat persamaan menjadi tiga. **Kesimpulannya berlaku, sejauh yang dapat
# > kami periksa dari salinan kami.** Sistem empat persamaan itu nonlinear sebagaimana didefinisikan
# > dalam makalah, dan dapat direduksi menjadi tiga persamaan apabila populasi $N$ dianggap konstan.
# > Dua pernyataan utama lainnya tidak dapat diverifikasi karena semua huruf Yunani hilang dari
# > salinan kami. Salah satu huruf itu dapat ditafsirkan dengan dua cara. Jika huruf itu menyatakan
# > daya infeksi (*force of infection*), model memuat penularan dan sistem hasil reduksinya
# > nonlinear, sesuai dengan pernyataan penulis. Jika huruf itu konstanta, kedua pernyataan tersebut
# > tidak berlaku. Kami menyajikan kedua tafsiran tanpa memilih salah satunya.
# >
# > Pada kedua tafsiran, ada satu langkah yang perlu diperbaiki. Penskalaannya memperlakukan $N$
# > sebagai konstanta, padahal $N$ berubah akibat kelahiran dan migrasi. Terdapat pula tiga salah
# > tulis, masing-masing satu huruf. Di bagian akhir kami mengembangkan model tersebut sehingga
# > reduksinya berlaku secara eksak. Semua nilai parameter hanya ilustrasi, dan temuan ini belum
# > ditinjau oleh penulis.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
# verdict.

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
# Suppose that hepatitis B is endemic, and half of all newborns are vaccinated. How many infections
# would a wider programme avoid? The paper gives no values, and our copy leaves its equations in
# doubt. So these sliders move **our extension** of the model, which is derived
# after the paper's own sections, with illustrative values.

# %%
extension = Paper("side2015", variant="mass_action")
extension.explore(sliders=["rho", "gamma", "beta"])

# %% [markdown]
# ## The starting point (*epidemik*)
#
# The paper begins with an SEIR diagram, credited to Soewono (2006). People are susceptible ($S$,
# *rentan*), then exposed ($E$), infected ($I$, *terinfeksi*) and recovered ($R$, *sembuh*). The
# paper describes $E$ as those who show symptoms (*memperlihatkan gejala*), where most texts mean
# those who do not yet. It also assumes that some people have caught the virus but cannot yet pass
# it on (*belum dapat menularkan*), which is the usual meaning of $E$. Our copy has no images, so we
# draw the textbook diagram in its place.

# %%
usual = extension.scenario()
paper.figure("figure-1", plot.diagram(usual.replace(values={"rho": 0})))

# %% [markdown]
# ## Building the model (*pembentukan model SEIR*)
#
# For each compartment the paper lists the flows in words, each followed by a formula. Only the
# Latin part of those formulas survives in our copy. We supply the Greek letters, and use $\mu$ for
# both births and deaths, since the abstract says that their rates are equal.
#
# | In the prose | Our copy shows | Our reading |
# |:--|:--|:--|
# | births into $S$, not vaccinated | $NS$, and a stray 1 | $(1 - \rho)\mu NS$ |
# | births into $R$, vaccinated | $NS$ | $\rho\mu NS$ |
# | first symptoms, from $S$ to $E$ | $S$ | $\lambda S$ |
# | becoming infected, from $E$ to $I$ | $E$ | $\sigma E$ |
# | recovery, from $I$ to $R$ | $I$ | $\gamma I$ |
# | immigration into each compartment $X$ | $p_1X$ | $p_1X$ |
# | emigration from each | $p_2X$ | $p_2X$ |
# | death in each | $X$ | $\mu X$ |
#
# Each rate of change is what comes in less what goes out. Our extension will differ only in the
# births, so one function builds both.

# %%
S, E, I, R = X = model.states
beta, sigma, gamma, rho, mu, p1, p2, N = model.symbols("beta sigma gamma rho mu p1 p2 N")


def system(births, infections):
    flows = [(1 - rho) * births - infections, infections - sigma * E,
             sigma * E - gamma * I, rho * births + gamma * I]
    return sp.Matrix(flows) + (p1 - p2 - mu) * sp.Matrix(X)

# %% [markdown]
# Births carry the factor $NS$, where one would expect $N$. The prose, the equations and the
# rescaled equation for the recovered agree on that, so we keep it. This gives equations (1) to (4),
# which the paper collects as system (5), with $N(t) = S + E + I + R$.

# %%
lam = paper.let("lam", tex=r"\lambda")
f = system(births=mu * N * S, infections=lam * S)
paper.show_system(dict(zip(X, f, strict=True)))
paper.printed("system (5)")

# %%
paper.printed("R from the total", sp.solve(N - model.definitions[N], R)[0])

# %% [markdown]
# ### One letter, two readings
#
# Most of the lost letters are plainly rates, and their names do not matter. The exception is the
# one that we call $\lambda$. Writers on epidemics use one letter in this place for two different
# things.
#
# 1. **A constant**, $\lambda = \beta$. In its favour: the paper never defines the letter in terms
#    of $I$, and such a definition would have left its Latin letters in our copy.
# 2. **A force of infection**, $\lambda = \beta I/N$. In its favour: the paper is about transmission
#    and calls its last system nonlinear, and a definition may be in its two diagrams, which our
#    copy lacks.
#
# Each reading has a model file. We check that the files say the same as the table above.

# %%
second = Paper("side2015", variant="force_of_infection")
f1, f2 = f.subs(lam, beta), f.subs(lam, beta * I / N)
paper.confirm("The two model files are these two readings.",
              [paper.identical(f1, sp.Matrix(list(model.equations.values()))),
               paper.identical(f2, sp.Matrix(list(second.model.equations.values())))])

# %%
illustrative = paper.scenario("illustrative")
paper.figure("figure-2", plot.diagram(illustrative))
paper.show_symbols({"Illustrative value": illustrative})

# %% [markdown]
# ## What follows from system (5)
#
# A system is linear when all its second derivatives vanish. The paper defines $N$ here as the sum
# of the four states, so $NS$ is a product of states. That alone makes (5) nonlinear, whatever
# $\lambda$ is.

# %%
readings = [paper.spell_out(f1), paper.spell_out(f2)]
paper.printed("(5) is nonlinear", [positive(rates[3].diff(S, 2)) for rates in readings])

# %% [markdown]
# Does it model transmission? In such a model new cases need old ones: with nobody infected, $E$
# stays at zero. Here the readings part.

# %%
from_nothing = [rates[1].subs({E: 0, I: 0}) for rates in readings]
paper.show({r"\text{constant: } E'|_{E = I = 0}": from_nothing[0],
            r"\text{force of infection: } E'|_{E = I = 0}": from_nothing[1]})
paper.printed("transmission")

# %% [markdown]
# With a constant, people fall ill whether or not anyone is infectious, as they would from polluted
# water. There is then no disease-free state with anyone susceptible in it, and so no $R_0$. With a
# force of infection, an outbreak has to build up from the first cases. Here are both, from the same
# start.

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
# The abstract assumes that the rates of birth and death are equal. That is an assumption about two
# constants, and we have used it. It does not keep the population constant, because of migration and
# of the factor $S$ in the births. Add the four equations, and $\lambda$ cancels:

# %%
growth = factor(paper.spell_out(sum(f) / N))
paper.show({r"\frac{N'}{N}": growth})

# %% [markdown]
# So in our reconstruction growth per head rises with $S$, and the model depends on the unit in
# which people are counted. The runs above start from $N = 1$. From $N = 100$, more people mean more
# births per head, which mean more people still. A solution that grows this way reaches infinity in
# a finite time. To see it, we stop the solver when $N$ passes a given size.

# %%
def time_to_reach(size, rates):
    slope = sp.lambdify([X], list(paper.value(rates, illustrative)))

    def reached(t, state):
        return state.sum() - size

    reached.terminal = True
    start = 100 * np.array(list(illustrative.initial.values()))
    run = solve_ivp(lambda t, state: slope(state), (0, 40), start, events=reached, rtol=1e-8)
    return run.t_events[0][0]

# %% [markdown]
# With the illustrative values, the population passes a million and a billion less than a day apart.

# %%
rows = []
for name, rates in zip(runs, readings, strict=True):
    million, billion = time_to_reach(1e6, rates), time_to_reach(1e9, rates)
    assert billion - million < 1 / 365
    rows.append([name, f"{million:.4f}", f"{billion:.4f}"])
say(table(["Reading", "Years until $N = 10^6$", "Years until $N = 10^9$"], rows))

# %% [markdown]
# ## The system in fractions, (6)
#
# The paper divides by $N$, and calls the shares $x = S/N$, $u = E/N$, $y = I/N$ and $z$. The last
# must be the share that the other three leave.

# %%
x, u, y, z = shares = [paper.let(name, state=True) for name in "xuyz"]
paper.printed("z", factor(paper.spell_out(N - S - E - I)) / N)

# %% [markdown]
# The paper writes $N(t)$ beside system (5), but a plain $N$ in these shares, and it divides each
# equation by $N$ as one does by a constant. First we do the same, so that $x' = S'/N$. Only the
# Latin letters are under test here, since the rest of each "printed" form is our reconstruction. We
# leave $\lambda$ as a letter, so these verdicts hold under both readings.

# %%
as_shares = {S: x * N, E: u * N, I: y * N, R: z * N}
divided = (f.subs(as_shares) / N).expand()
P2 = paper.let("P2")
for share, rate in zip(shares, divided, strict=True):
    paper.printed(f"d{share}/dt", rate)

# %% [markdown]
# But the sum of the four states is not constant, as we saw. By the quotient rule,
# $x' = S'/N - x\,N'/N$, and likewise for the other shares. Without the second terms, the four
# "shares" do not keep a sum of 1. No lost letter can supply those terms: they cancel $p_1$ and
# $p_2$, which (6) still has. [Ristiawan's paper](ristiawan2023.ipynb) takes the same short cut, and
# gets the same verdict.

# %%
true_shares = (sp.Matrix(X) / model.definitions[N]).jacobian(X) * f
lacking = -growth * sp.Matrix(X) / N
assert paper.identical(true_shares, f / N + lacking) and paper.identical(true_shares.diff(p1), 0)
paper.printed("rescaling", paper.identical(true_shares, f / N))

# %% [markdown]
# ## The reduced system, (7)
#
# The recovered are immune, so the paper drops the equation for $z$. What remains is system (7): the
# first three equations of (6), as printed. In shares the force of infection is $\beta y$.

# %%
system7 = sp.Matrix([paper.quoted(key) for key in ("dx/dt", "du/dt", "dy/dt")]).subs(P2, p2)
reduced = [system7.subs(lam, beta), system7.subs(lam, beta * y)]
paper.printed("z can be dropped", [paper.identical(rates.diff(z), 0) for rates in reduced])

# %% [markdown]
# The conclusion puts the two steps together: the four equations of (5) reduce to three. That holds
# if the first three do not contain $R$. We judge it as the paper works it, with $N$ held constant,
# since the change in $N$ has had its own verdict.

# %%
paper.printed("four to three", [paper.identical(rates[:3, :].diff(R), 0) for rates in (f1, f2)])

# %% [markdown]
# The condition matters. If $N$ is the changing total, the recovered are part of it, and in our
# reconstruction they add to the births.

# %%
feedback = readings[0][0].diff(R)
paper.confirm(rf"Then $\partial S'/\partial R = {paper.tex(factor(feedback))}$, which is not zero. "
              "Our extension shows one way to let $N$ change and keep the reduction.",
              not paper.identical(feedback, 0))

# %% [markdown]
# Last, the paper calls (7) nonlinear. A system of this form is linear exactly when its Jacobian
# holds no state. With $N$ held constant the births are linear, so all turns on $\lambda$. We write
# $m = p_1 - p_2$ for net migration.

# %%
m = paper.let("m", p1 - p2)
J1, J2 = (rates.jacobian([x, u, y]).subs(p1, m + p2) for rates in reduced)
assert not J1.has(x, u, y) and J2.has(x, y)
paper.show({r"\text{constant: } J": J1, r"\text{force of infection: } J": J2})
paper.printed("(7) is nonlinear")

# %% [markdown]
# ## All claims (*kesimpulan*)
#
# A complete copy of the paper would settle the three claims that we cannot verify. If the lost
# letter is a force of infection and $N$ is held constant, all four of the paper's conclusions are
# true together. The finding on the rescaling rests only on letters that our copy kept.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper: our extension
#
# **Nothing from here on is the author's claim, and every value is illustrative.** We take the
# second reading, $\beta SI/N$, which is called standard incidence, and make one change: births are
# $\mu N$. Now births and deaths balance, and the population grows only by net migration.

# %%
counts = system(births=mu * N, infections=beta * S * I / N).subs(p1, m + p2)
paper.show_system(dict(zip(X, counts, strict=True)))
paper.confirm("The sum is $N' = mN$.", paper.identical(sum(counts), m * N))

# %% [markdown]
# This time we rescale with the quotient rule, and **migration cancels**. Migrants arrive and leave
# in proportion to each compartment, so they cannot change its share. The first three equations are
# nonlinear, and free of both $z$ and $N$: a reduced system of the kind that the paper describes.

# %%
rescaled = ((counts - m * sp.Matrix(X)).subs(as_shares) / N).expand()
paper.show_system(dict(zip(shares, rescaled, strict=True)))

# %% [markdown]
# The explorer and the figures use the extension's model file, which writes these shares as $S$,
# $E$, $I$ and $R$.

# %%
in_the_file = sp.Matrix(list(extension.model.equations.values()))
paper.confirm("The file has these equations.",
              paper.identical(rescaled.subs(zip(shares, X, strict=True)), in_the_file))

# %% [markdown]
# ### The reproduction number
#
# Without disease, the susceptible share is $x_0 = 1 - \rho$. Linearise the two infected equations
# there, and split them into new infections, $F$, and all other movement, $-V$. As $F$ has one
# nonzero row, the only nonzero eigenvalue of $FV^{-1}$ is its trace.

# %%
x0 = factor(sp.solve(rescaled[0].subs(y, 0), x)[0])
F = sp.Matrix([beta * x0 * y, 0]).jacobian([u, y])
V = (F - rescaled[1:3, :].jacobian([u, y]).subs(x, x0)).expand()
R0 = paper.let("R0", factor((F * V.inv()).trace()))
paper.show(F=F, V=V, R0=paper.spell_out(R0))

# %% [markdown]
# ### A policy question
#
# The infection is endemic, and half of all newborns are vaccinated. From next year we could raise
# that to 90%. Or we could run a yearly campaign that reaches 5% of all who are still susceptible.
# Which avoids more infections in thirty years?

# %%
as_now = usual.replace(initial="endemic", t_end=30)
newborns = as_now.replace(interventions=[{"at": 1, "values": {"rho": 0.9}}])
campaign = as_now.replace(interventions=[
    {"at": 1, "every": 1, "states": {"S": "0.95*S", "R": "R + 0.05*S"}}])
outcomes = hepnb.compare({"as now": as_now, "90% of newborns": newborns, "campaign": campaign})
outcomes

# %% [markdown]
# The model is in shares, so the table gives the infections per 100,000 people.

# %%
total = outcomes["as now"]["infections"]
by_birth, by_campaign = (outcomes[name]["averted"] for name in ("90% of newborns", "campaign"))
say(f"As now, infections over the thirty years come to {total:.1%} of the population. Vaccinating "
    f"more newborns avoids {by_birth / total:.0%} of them, and the campaign "
    f"{by_campaign / total:.0%}.")

# %% [markdown]
# The two do about as well, by different means. Vaccinating newborns takes $R_0$ below 1. The
# table's $R_0$ does not see the campaign, which moves people and changes no rate.
#
# ### How much vaccination is enough?
#
# $R_0$ is proportional to $1 - \rho$, so some coverage always brings it to 1. The higher the rate
# of transmission, the closer to everyone the vaccine must reach.

# %%
say(f"With the illustrative values $R_0 = {paper.value(R0, usual):.3f}$, and vaccinating "
    f"{critical_value(usual, 'rho'):.0%} of newborns would bring it to 1.")
paper.figure("threshold", plot.threshold_map(usual, "rho", "beta"))

# %% [markdown]
# ### What migration does
#
# $R_0$ says whether the infected *share* grows. One might ask instead whether the *number* of cases
# grows. That is decided by the system in counts, where net immigration brings in cases, and so acts
# like a longer illness: $V$ has $\mu - m$ in place of $\mu$.

# %%
assert paper.identical(counts[1:3, :].jacobian([E, I]).subs(S, x0 * N), F - V.subs(mu, mu - m))
R_count = paper.spell_out(R0).subs(mu, mu - m)
paper.show({r"R_{\text{count}}": R_count})

# %% [markdown]
# Set $R_{\text{count}} = 1$ and solve for $\rho$. With net immigration there is a band of coverage
# in which the disease becomes rarer while the number of cases still rises.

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
# ### Which levers are strongest?
#
# The elasticity of $R_0$ is the percentage by which it changes for one per cent more of a
# parameter. At half coverage, vaccination is as strong a lever as transmission. The time spent in
# $E$ hardly matters.

# %%
paper.figure("levers", plot.elasticities(usual))

# %% [markdown]
# Elasticities describe small changes, one at a time. To see larger ones together, we draw all five
# parameters within ±20%. A Sobol index is the share of the variance in the final infected share
# that is due to one parameter.

# %%
varied = vary_inputs(usual, "I", samples=1024)
paper.figure("uncertainty", plot.uncertainty(varied))
paper.confirm("Where the infected share ends depends most on vaccination.",
              max(varied.total, key=varied.total.get) == "rho")

# %% [markdown]
# ### Global stability
#
# **Theorem.** Let all rates be positive, let $0 \le \rho < 1$, and let the four shares start from
# non-negative values that add up to 1. If $R_0 \le 1$, the solution of the extension tends to the
# disease-free point. If $R_0 > 1$ and the start has some infection, it tends to the endemic point.
# This result and its proof are ours, and nobody has reviewed them.
#
# We need a Lyapunov function: one that is least at the equilibrium, and falls along every solution.
# Its building block is $H(X) = X - X^* - X^*\ln(X/X^*)$, which is zero at $X^*$, positive
# elsewhere, and grows without bound towards $0$ and $\infty$. The chain rule gives its rate.

# %%
def H(share, centre):
    return share - centre - centre * sp.log(share / centre)


def rate_of(function):
    return (sp.Matrix([function]).jacobian(shares) * rescaled)[0]

# %% [markdown]
# **Below the threshold**, take $L = H(x) + u + wy$, centred on $x_0$. The weight
# $w = \beta x_0/(\gamma + \mu)$ is the number of people whom one infectious case goes on to infect,
# and it makes $y$ cancel.

# %%
falling = rate_of(H(x, x0) + u + beta * x0 / (gamma + mu) * y)
paper.confirm(r"$$L' = -\mu\frac{(x - x_0)^2}{x} - (\sigma + \mu)(1 - R_0)\,u$$",
              paper.identical(falling, -mu * (x - x0) ** 2 / x - (sigma + mu) * (1 - R0) * u))

# %% [markdown]
# **Above the threshold** there is an endemic point. Each case there just replaces itself, so
# $x^* = x_0/R_0$, and the other shares follow.

# %%
x_star = paper.let("x_star", x0 / R0, tex="x^*")
u_star = paper.let("u_star", mu * (x0 - x_star) / (sigma + mu), tex="u^*")
y_star = paper.let("y_star", sigma * u_star / (gamma + mu), tex="y^*")
at_rest = rescaled[:3, :].subs({x: x_star, u: u_star, y: y_star})
paper.confirm(r"$u^* = \mu(x_0 - x^*)/(\sigma + \mu)$ and $y^* = \sigma u^*/(\gamma + \mu)$ make "
              "the three rates zero.", paper.identical(at_rest, 0))

# %% [markdown]
# Take $L = H(x) + H(u) + wH(y)$, centred there, with $x^*$ in place of $x_0$ in the weight. Write
# $a$, $b$ and $c$ for the ratios $x/x^*$, $u/u^*$ and $y/y^*$.

# %%
def endemic_rate(weight):
    return rate_of(H(x, x_star) + H(u, u_star) + weight * H(y, y_star))


w = beta * x_star / (gamma + mu)
a, b, c = x / x_star, u / u_star, y / y_star
brackets = mu * (2 - a - 1 / a) + beta * y_star * (3 - 1 / a - a * c / b - b / c)
paper.confirm(r"$$\frac{L'}{x^*} = \mu\left(2 - a - \frac1a\right)"
              r" + \beta y^*\left(3 - \frac1a - \frac{ac}b - \frac bc\right)$$",
              paper.identical(endemic_rate(w) / x_star, brackets))

# %% [markdown]
# The rest is an argument in words. In each bracket the subtracted terms have the product 1. A mean
# of positive numbers is never below their geometric mean, so two such terms add up to at least 2,
# and three to at least 3. Neither bracket is positive, and $L$ cannot rise.
#
# No share can become negative, because its rate is not negative when it is zero. Where $x = 0$ we
# have $x' = (1 - \rho)\mu > 0$, so $x$ is positive at every time after the start. That is all that
# we need for $R_0 \le 1$. If the start has some infection, $u$ and $y$ are positive after the start
# too. So $L$ is finite from then on. As $L$ cannot rise, the solution stays bounded, and away from
# zero in each share that $H$ measures. LaSalle's principle then says that it approaches solutions
# along which $L' = 0$ for ever.
#
# For $R_0 > 1$ those have $a = 1$ and $b = c$. So $x$ is constant, and its equation forces $c = 1$.
# For $R_0 \le 1$ they have $x = x_0$. The equation for $x$ then forces $y = 0$, and the equation
# for $y$ forces $u = 0$. In both cases $z$ is what the other shares leave. ∎
#
# As a separate check, we evaluate $L'$ at seeded random states and parameters. To see that the
# check can fail, we also plant a wrong weight.

# %%
right, planted = paper.sample(endemic_rate(w), R0 > 1), paper.sample(endemic_rate(2 * w), R0 > 1)
paper.confirm(f"Above the threshold, $L' < 0$ at all {len(right):,} points. With the weight "
              f"doubled, $L' > 0$ at {(planted > 0).sum():,} of them. Below the threshold, "
              "$L' < 0$ at every point too.",
              [right.max() < 0, planted.max() > 0, paper.sample(falling, R0 < 1).max() < 0])

# %% [markdown]
# ## Exercises
#
# **1.** Under the first reading, system (7) is linear. Solve its first equation. With the
# illustrative values, how long does the susceptible share take to halve?

# %% tags=["solution"]
decay = -reduced[0][0].diff(x)
half_life = np.log(2) / float(paper.value(decay, illustrative))
paper.confirm(rf"$x = x(0)\,e^{{-kt}}$ with $k = {paper.tex(sp.expand(decay))}$, so $x$ halves in "
              f"{half_life:.2f} years.", paper.identical(reduced[0][0], -decay * x))

# %% [markdown]
# **2.** Under the second reading, system (5) has a disease-free equilibrium with $S > 0$. Find its
# size $N$. What has it to do with the runaway growth that we saw from $N = 100$?

# %% tags=["solution"]
balance = (mu + p2 - p1) / ((1 - rho) * mu)
size = float(paper.value(balance, illustrative))
paper.confirm(f"It has $N = {paper.tex(balance)}$, which is {size:g} here. In a larger "
              "population, births into $S$ outrun its deaths and net emigration, and by more the "
              "larger it gets. Only infection can then hold $S$ back.",
              [paper.identical(f2[0].subs({I: 0, N: balance}), 0), size < 100])

# %% [markdown]
# **3.** In the extension, suppose that the vaccine protects only 90% of those who get it. What
# coverage is needed now? At what $\beta$ does even full coverage stop being enough?

# %% tags=["solution"]
needed = critical_value(usual, "rho") / 0.9
limit = critical_value(usual.replace(values={"rho": 0.9}), "beta", anywhere=True)
at_limit = paper.value(R0, usual.replace(values={"rho": 0.9, "beta": limit}))
paper.confirm(rf"Only $0.9\rho$ are protected, so {needed:.0%} must be vaccinated. Above "
              rf"$\beta = {limit:.2f}$ a year, no coverage is enough.",
              np.isclose(float(at_limit), 1))

# %% [markdown]
# **4.** Show that in the extension, more vaccination of newborns lowers the endemic level $y^*$,
# and yet leaves the susceptible share $x^*$ where it is.

# %% tags=["solution"]
slope = factor(paper.spell_out(y_star).diff(rho))
paper.confirm(rf"$\partial y^*/\partial\rho = {paper.tex(slope)}$, and $x^*$ does not contain "
              r"$\rho$. Those who are vaccinated would otherwise have been infected.",
              [positive(-slope), paper.identical(paper.spell_out(x_star).diff(rho), 0)])

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run side2015 --set beta=0.1`. It runs system (5) in the first reading, with
# illustrative values. A what-if that you save from the explorer belongs to the extension, and
# `extension.scenario("my_scenario")` loads it again.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
