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
# **Our copy lost every Greek letter, sign and bracket in the equations.** The prose names each
# term, so the equations can be rebuilt, but those parts here are our reconstruction and **every
# value is illustrative**. Each verdict is about the equations as we read them.
#
# **What holds.** System (5) is nonlinear, three of the four equations in (6) have the right factors
# for a constant $N$, and the last can be dropped.
#
# **What does not.** People become infected at a fixed rate whether or not anyone is infectious, so
# the model has no disease-free state with anyone susceptible in it, and no $R_0$. Births and deaths
# do not balance, and the final system is linear. We end with the usual mass-action reading, marked
# as our extension. The author has not reviewed these findings.
#
# > **Ringkasan.** Makalah ini membangun model SEIR dengan vaksinasi dan migrasi. Salinan kami
# > kehilangan semua huruf Yunani, tanda operasi, dan tanda kurung, sehingga persamaannya kami susun
# > kembali dari uraian, dan semua nilai hanya ilustrasi. Menurut pembacaan itu, laju infeksi tidak
# > bergantung pada jumlah penderita, sehingga tidak ada titik bebas penyakit dengan $S > 0$ maupun
# > $R_0$, dan sistem (7) ternyata linear. Kami menambahkan versi aksi massa sebagai perluasan.
# > Penulis belum meninjau temuan ini.
#
# The next cell matters only to "Your scenario" at the end.

# %% tags=["parameters"]
scenario = "illustrative"  # the file in parameters/side2015/ to start from
values = {}  # replaces some of its values, such as {"beta": 0.1}
initial = {}  # replaces some of its initial state
t_end = None
interventions = []  # such as [{"at": 20, "values": {"beta": 0.1}}]

# %% tags=["run"]
import numpy as np
import sympy as sp
from scipy.linalg import expm

from hepnb import simulate
from hepnb.notebook import Paper, critical_value, factor, plot, positive, say, table, vary_inputs

paper = Paper("side2015")
model = paper.model

# %% [markdown]
# ## The starting point (*epidemik*)
#
# The paper begins with the standard SEIR diagram, credited to Soewono (2006). People pass from
# susceptible ($S$, *rentan*) through exposed ($E$) and infected ($I$, *terinfeksi*) to recovered
# ($R$, *sembuh*). Our copy has no images, so this is the textbook diagram, with our labels.

# %%
extension = Paper("side2015", variant="mass_action")
usual = extension.scenario()
paper.figure("figure-1", plot.diagram(usual.replace(values={"rho": 0})),
             "Figure 1. The standard SEIR model, in shares of the population. The labels are ours.")

# %% [markdown]
# ## Building the model (*pembentukan model SEIR*)
#
# For each compartment the paper lists the flows in words, each followed by a formula. What survives
# of those formulas is the Latin part: $NS$, $S$, $p_1S$ and so on. We supply the Greek letters, and
# use $\mu$ for both births and deaths, since the abstract says that their rates are equal. Two
# things that survive are surprising, and we keep them. Births carry the factor $NS$, not $N$. And
# the flow into $E$ carries $S$ alone, with no $I$.

# %%
S, E, I, R = X = model.states
beta, sigma, gamma, rho, mu, p1, p2, N = model.symbols("beta sigma gamma rho mu p1 p2 N")
flows = [("births, not vaccinated", "NS, and a stray 1", None, S, (1 - rho) * mu * N * S),
         ("births, vaccinated", "NS", None, R, rho * mu * N * S),
         ("first signs of infection", "S", S, E, beta * S),
         ("becoming infected", "E", E, I, sigma * E),
         ("recovery", "I", I, R, gamma * I)]
everyone = [("immigration", "p₁X", "+", p1), ("emigration", "p₂X", "−", p2),
            ("death", "X", "−", mu)]

# %%
say(table(["In the prose", "What our copy shows", "From", "To", "Our reading"],
          [[words, left, a or "outside", b, f"${paper.tex(rate)}$"]
           for words, left, a, b, rate in flows]
          + [[words, left, *(["outside", "each X"] if sign == "+" else ["each X", "outside"]),
              f"${paper.tex(rate)} X$"] for words, left, sign, rate in everyone]))

# %% [markdown]
# Each rate of change is what comes in less what goes out. That gives equations (1) to (4), which
# the paper collects as system (5). We check that the model file, from which everything else is
# derived, says the same.

# %%
f = sp.Matrix(list(model.equations.values()))
from_prose = [sum(rate * ((b == x) - (a == x)) for _, _, a, b, rate in flows) + (p1 - p2 - mu) * x
              for x in X]
assert paper.identical(f, sp.Matrix(from_prose))
illustrative = paper.scenario("illustrative")

paper.show_system(model.equations)
paper.unverifiable("eqs. (1)–(5)", "The four equations",
                   "four equations whose Greek letters, signs and brackets our copy lost",
                   "Ours agree with the prose and with what is left of the formulas, but we "
                   "cannot compare them letter by letter.")
paper.show_symbols({"Illustrative value": illustrative})

# %%
paper.figure("figure-2", plot.diagram(illustrative),
             "Figure 2. The paper's model, as reconstructed. The Greek letters are ours.")

# %% [markdown]
# ## What follows from system (5)
#
# The product $NS$ makes the system nonlinear, as the paper says. It also makes births $S$ times too
# many to balance deaths. Adding the four equations shows it.

# %%
births = sum(rate for _, _, source, _, rate in flows if source is None)
growth = factor(model.spell_out(sum(f) / N))
curvature = model.spell_out(f[0]).diff(S, 2).subs(rho, 1 / (1 + paper.let("k")))

paper.show({r"\frac{1}{N}\frac{dN}{dt}": growth})
paper.formula("eq. (5)", "$R$ from the total", "N - (S + E + I)",
              sp.solve(N - model.definitions[N], R)[0])
paper.statement("eq. (5)", "System (5) is nonlinear", positive(curvature),
                r"For $\rho < 1$, the second derivative of $S'$ in $S$ is positive.")
paper.statement("Abstract", "The birth rate equals the death rate", paper.identical(births / N, mu),
                rf"Per head, births are ${paper.tex(factor(births / N))}$ and deaths $\mu$. They "
                "agree only where $S = 1$.")

# %% [markdown]
# The deeper matter is the flow into $E$. In a model of transmission, new cases need old ones. Here
# they do not: with nobody exposed or infected, $E$ still grows. So there is no disease-free state
# with anyone susceptible in it. $R_0$ counts the cases that one case causes in such a state, and is
# therefore undefined. This is a model of exposure to a constant outside source.

# %%
from_nothing = f[1].subs({E: 0, I: 0})
paper.show({r"\left.E'\right|_{E = I = 0}": from_nothing, r"\partial E'/\partial I": f[1].diff(I)})
paper.statement("Conclusion", "The system models transmission (*penularan*) between people",
                positive(f[1].diff(I)),
                "New infections do not depend on $I$, and go on when $E = I = 0$. The model has "
                "no $R_0$.", decisive=True,
                note=r"With $\beta SI/N$ in place of $\beta S$ it has one; see our extension. Our "
                "copy kept Latin letters, so a lost $I$ is unlikely, but we cannot rule it out.")

# %% [markdown]
# ## The system in fractions, (6)
#
# The paper divides by $N$, and calls the shares $x$, $u$, $y$ and $z$. It defines both $y$ and $z$
# as $I/N$. The equation for $z$ is that of the recovered, so $R/N$ is meant. First we follow the
# paper, and treat $N$ as a constant.

# %%
x, u, y, z = shares = [paper.let(name, state=True) for name in "xuyz"]
as_shares = {big: small * N for big, small in zip(X, shares, strict=True)}
divided = (f.subs(as_shares) / N).applyfunc(lambda rate:
    sp.collect(sp.expand(rate), shares, factor))

paper.formula("eq. (6)", "The definition of $z$", "I/N", R / N, corrected="R/N")
paper.show_system(dict(zip(shares, divided, strict=True)))

# %% [markdown]
# One $N$ is left in each birth term. The paper keeps it in the equation for $z$, and drops it from
# the equation for $x$. The two cannot both be right. Only the Latin letters survive in our copy, so
# only they are under test here; the rest of each "printed" form is our reconstruction.

# %%
printed = {x: "(1 - rho)*mu*x + p1*x - (beta + p2 + mu)*x",
           u: "beta*x + p1*u - (sigma + p2 + mu)*u",
           y: "sigma*u + p1*y - (gamma + p2 + mu)*y",
           z: "rho*mu*N*x + gamma*y + p1*z - (p2 + mu)*z"}
for (share, text), derived in zip(printed.items(), divided, strict=True):
    paper.formula("eq. (6)", f"The Latin factors of $d{share}/dt$, for a constant $N$", text,
                  derived, note="The factor $N$ is lost from the births." * (share == x))

# %% [markdown]
# But $N$ is not constant, as we saw. By the quotient rule each share then changes by a further
# $-N'/N$ times itself. Without those terms the four "shares" do not keep a sum of 1.

# %%
true_rates = sp.Matrix([model.spell_out(big / N) for big in X]).jacobian(X) * model.spell_out(f)
lacking = -growth.subs(as_shares) * sp.Matrix(shares)
back = {small: big / N for big, small in zip(X, shares, strict=True)}
assert paper.identical(true_rates, (divided + lacking).subs(back))

paper.statement("eq. (6)", "Dividing (5) by $N$ gives the rates of the shares",
                paper.identical(true_rates, divided.subs(back)),
                "Each equation lacks its own share times "
                f"${paper.tex(factor(-growth.subs(as_shares)))}$.")

# %% [markdown]
# ## The reduced system, (7)
#
# The first three equations of (6) do not contain $z$, so it can be dropped. What remains is called
# nonlinear. But the only nonlinear term was $NS$. Once $N$ is held constant, or dropped, that term
# is linear, and the Jacobian is a constant matrix.

# %%
system7 = sp.Matrix([paper.read(printed[share]) for share in (x, u, y)])
A = system7.jacobian([x, u, y])

paper.show(J=A)
paper.statement("eq. (7)", "The equation for $z$ can be dropped from (6)",
                paper.identical(system7.diff(z)), "The other three do not contain $z$.")
paper.statement("eq. (7)", "System (7) is nonlinear",
                sp.S(not paper.identical(system7, A * sp.Matrix([x, u, y]))),
                "It is a constant matrix times $(x, u, y)$.", decisive=True,
                note="It can be solved exactly, and has no threshold and no endemic level.")

# %% [markdown]
# That matrix is triangular, so its diagonal holds the three rates of decay, and $x(t)$ is a single
# exponential. Here is the exact solution beside a simulation of (5), with illustrative values and a
# population of size 1, where the lost $N$ does least harm. Everyone susceptible is soon infected,
# the cases recover, and births stop, because this model makes them proportional to $S$.

# %%
course = simulate(illustrative)
matrix = np.array(paper.value(A, illustrative), float)
exact = np.array([expm(matrix * t) @ course.y[:3, 0] for t in course.t])
figure, (left, right) = plot.panels(1, 2, sharey=True)
plot.together(course, left)
right.plot(course.t, exact, label=["$x$", "$u$", "$y$"])
left.set_title("System (5), simulated")
left.legend(loc="center right")
right.set(title="System (7), solved exactly", xlabel="$t$, time (year)")
right.legend()

paper.figure("as-reconstructed", figure,
             "The reconstructed model (our simulation; every value is illustrative).")

# %%
tipping = paper.value(sp.solve(f[0] / S, N)[0], illustrative)
say("Unlike (7), system (5) depends on the unit in which people are counted. With these values "
    f"$S$ grows instead of falling as soon as $N > {float(tipping):.3g}$.")

# %% [markdown]
# ## All claims (*kesimpulan*)
#
# The paper concludes that transmission can be written as a nonlinear system of four equations, and
# reduced to a nonlinear system of three. As we read it, the first is nonlinear but has no
# transmission, and the second is linear. The aim itself is sound, and two small changes reach it.

# %%
paper.scoreboard()

# %% [markdown]
# ## Beyond the paper: the mass-action reading
#
# **This is our extension, and none of it is the author's claim.** We let births be $\mu N$, and
# infection $\beta SI/N$. Everything else stays. Now births and deaths balance, and the population
# grows only by net migration, $m = p_1 - p_2$.

# %%
m = paper.let("m", p1 - p2)
changed = [(a, b, rate / S if a is None else rate * I / N if a == S else rate)
           for _, _, a, b, rate in flows]
g = sp.Matrix([sum(rate * ((b == big) - (a == big)) for a, b, rate in changed) + (m - mu) * big
               for big in X])
assert paper.identical(sum(g), m * N)

paper.show_system(dict(zip(X, g, strict=True)))

# %% [markdown]
# This time we rescale with the quotient rule, and **migration cancels**. Migrants arrive and leave
# in proportion to each compartment, so they cannot change its share. The first three equations are
# nonlinear and free of $z$: this is the reduced system that the paper set out to find. The figures
# below write these shares as $S$, $E$, $I$ and $R$.

# %%
rescaled = ((g - m * sp.Matrix(X)).subs(as_shares) / N).applyfunc(lambda rate:
    sp.collect(sp.expand(rate), [u, z], factor))
assert paper.identical(rescaled.subs(dict(zip(shares, X, strict=True))),
                       sp.Matrix(list(extension.model.equations.values())))
assert usual.values.items() <= illustrative.values.items()

paper.show_system(dict(zip(shares, rescaled, strict=True)))

# %% [markdown]
# ### The reproduction number, and the effect of migration
#
# Without disease, the susceptible share is $1 - \rho$. There are two questions that one might ask
# of a small outbreak. Does the infected *share* grow? That is decided by the rescaled system, and
# gives $R_0$. Does the *number* of cases grow? That is decided by the system in counts, where net
# immigration brings in cases and so acts like a longer illness.

# %%
def reproduction_number(rates, infected, new, at):
    F = sp.Matrix([new, 0]).jacobian(infected)
    V = F - rates.jacobian(infected)
    trace = F[0, 1] * -V[1, 0] / (V[0, 0] * V[1, 1])  # of F/V, as V is triangular
    return trace.subs(at)


free_share = factor(sp.solve(rescaled[0].subs(y, 0), x)[0])
R0 = reproduction_number(rescaled[1:3, :], [u, y], beta * x * y, {x: free_share})
R_count = reproduction_number(g[1:3, :], [E, I], beta * S * I / N, {S: free_share * N})
paper.show({"R_0": R0, r"R_{\text{count}}": R_count})

# %% [markdown]
# ### How much vaccination is enough?
#
# Both numbers are proportional to $1 - \rho$, so each has a coverage that brings it to 1. With net
# immigration there is a band between them, in which the disease becomes rarer while the number of
# cases still rises.

# %%
net = np.linspace(-0.05, 0.05, 101)
coverage = {"for the share to fall": sp.solve(R0 - 1, rho)[0],
            "for the number to fall": sp.solve(R_count - 1, rho)[0]}
figure, axes = plot.panels()
for label, formula in coverage.items():
    axes.plot(net, [float(illustrative.at(formula).subs(m, rate)) for rate in net], label=label)
axes.set(xlabel="$m$, net migration (1/year)", ylabel=r"$\rho$, share of newborns to vaccinate")
axes.legend()

paper.figure("migration", figure, "The vaccination needed, against net migration (our extension; "
             "every value is illustrative).")

# %%
needed = critical_value(usual, "rho")
assert np.isclose(needed, float(illustrative.at(coverage["for the share to fall"])))
say(f"With the illustrative values, $R_0 = {paper.value(R0, illustrative):.3f}$, and vaccinating "
    f"{needed:.0%} of newborns would bring it to 1.")

# %% [markdown]
# The map shows the same threshold against the transmission rate. The higher that is, the closer to
# everyone the vaccine must reach.

# %%
paper.figure("threshold", plot.threshold_map(usual, "rho", "beta"),
             "R₀ against vaccination and transmission (our extension; illustrative values). The "
             "infection dies out in the blue region.")

# %% [markdown]
# ### Which levers are strongest?
#
# The elasticity of $R_0$ is the percentage by which it changes for one per cent more of a
# parameter. At half coverage, vaccination is as strong a lever as transmission. The incubation
# period hardly matters.

# %%
paper.figure("levers", plot.levers(usual),
             "Elasticities of R₀ (our extension; illustrative values).")

# %% [markdown]
# ### What if every value is off by a fifth?
#
# We draw all five parameters within ±20%. A Sobol index is the share of the variance in the final
# infected share that is due to one parameter.

# %%
varied = vary_inputs(usual, "I")
paper.figure("uncertainty", plot.uncertainty(varied), "The infected share when every parameter "
             "varies by ±20% (our extension; illustrative values).")
say("Where the infected share ends depends most on "
    f"${paper.tex(sp.Symbol(max(varied.total, key=varied.total.get)))}$.")

# %% [markdown]
# ### Two explorers
#
# First the paper's model, as reconstructed. It has no $R_0$, and the explorer says so and carries
# on. It finds two equilibria: the empty population, and an unstable one so large that births just
# balance losses.

# %%
paper.explore()

# %% [markdown]
# Then our extension. Raise $\rho$ past the threshold found above.

# %%
extension.explore()

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top. Change it there and run the notebook again, or
# use `hepnb run side2015 --set beta=0.1`. It runs the reconstructed model, with illustrative
# values.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
