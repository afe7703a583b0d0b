# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The five models side by side
#
# The five papers describe the spread of hepatitis with five different models. This page compares
# what each model assumes, where its infections come from, and what would end the infection. The
# comparison is our own, and is not a claim of the authors.
#
# In all five models, a large enough decrease in contact stops the infection from spreading. So does
# enough vaccination, in the three models that have it. But none of the models is a forecast,
# because no paper reports a fit to real numbers of cases.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** Kelima makalah menggambarkan penyebaran hepatitis dengan lima model yang berbeda.
# > Halaman ini membandingkan asumsi setiap model, sumber infeksinya, dan cara menghilangkan
# > penyakitnya. Perbandingan ini kami susun sendiri dan bukan pernyataan para penulis.
# >
# > Pada kelima model, penurunan kontak yang cukup besar menghentikan penularan. Demikian pula
# > vaksinasi yang cukup, pada tiga model yang memuatnya. Namun, tidak satu pun model dapat dipakai
# > untuk meramal, karena tidak ada makalah yang melaporkan pencocokan model dengan data kasus.

# %% [markdown]
# ## What we compare
#
# The *basic reproduction number* $R_0$ is the number of new cases that one case causes in a
# population without the disease. For each paper, we use a set of values with $R_0 > 1$, so that the
# infection stays in the population. Three of these sets need a remark.
#
# - We use Muniroh's table with our two corrections. With them, it gives the numbers that the paper
#   prints.
# - Some of the values for the Pontianak model are **assumed** by us.
# - Side's paper has no values, and our copy of its equations can be read in two ways. So after the
#   section on assumptions, we use **our extension** of that model, with values that are only
#   examples.

# %%
import sympy as sp

from hepnb.notebook import Paper, critical_value, plot, say, table

# %%
papers = {
    "Asriyah 2024": Paper("asriyah2024"),
    "Ristiawan 2023": Paper("ristiawan2023"),
    "Muniroh 2022 (corrected)": Paper("muniroh2022"),
    "Pontianak (partly assumed)": Paper("pontianak_sirc"),
    "Side 2015 (our extension)": Paper("side2015", variant="mass_action"),
}
cases = {name: paper.scenario() for name, paper in papers.items()}
asriyah, ristiawan, muniroh, pontianak, side = papers
cases[muniroh] = papers[muniroh].scenario("corrected")
page = papers[asriyah]  # any of them can show a figure

# %% [markdown]
# ## The diagrams
#
# Each diagram is drawn from the equations of its model. A box is a *compartment*, which is a group
# of people, and an arrow is a flow of people. In every model, people move from the susceptible
# compartment, through the infected ones (orange), to the immune one. The models differ in how many
# stages of infection they have. They also differ in whether they include infection at birth,
# vaccination and migration.

# %%
drawn = {name: cases[name] for name in (asriyah, ristiawan, muniroh, pontianak)}
drawn["Side 2015 (as reconstructed; βS may be βSI/N)"] = Paper("side2015").scenario()
figure, rows = plot.panels(5, height=11.5, height_ratios=[1.45, 1.45, 2.5, 2.45, 1.6])
for axes, (name, case) in zip(rows, drawn.items(), strict=True):
    plot.diagram(case, axes)
    axes.set_title(name, weight="bold", loc="center")
page.figure("diagrams", figure, "The flow diagrams of the five models. The same letter can mean "
            "different things in different papers.")

# %% [markdown]
# ## The assumptions
#
# In this table, $S$ is the number of susceptible people, $E$ the exposed, and $I$ the infected. In
# Muniroh's model, $I$ is acute infection, $C$ is chronic infection and $L_C$ is cirrhosis. In the
# Pontianak model, $C$ is cirrhosis. The whole population is $N$, and $\mu$ is the natural death
# rate. We explain $\lambda$ below the table.
#
# | | Asriyah | Ristiawan | Muniroh | Pontianak | Side |
# |:--|:--|:--|:--|:--|:--|
# | Disease | hepatitis B | acute non-A–E | hepatitis B | hepatitis B | hepatitis B |
# | Who infects | $I$ | $E$, $I$ | $I$, $C$, $L_C$ | $I$, $C$ | not known |
# | New infections | mass action | standard incidence | mass action | mass action | $\lambda S$ |
# | Births | constant | $\mu N$ | constant | constant | $\mu NS$ |
# | Infection at birth | yes | no | yes | no | no |
# | Vaccination | none | none | newborns | any age | newborns |
# | Deaths from disease | yes | yes | yes | yes | no |
# | Unit of time | month | day | not stated | month | not stated |
#
# Let $\beta$ be the contact rate. With *mass action*, new infections occur at the rate $\beta SI$.
# So a case meets more people if the population is larger. With *standard incidence*, the rate is
# $\beta SI/N$, and a case meets the same number of people in a population of any size. The
# Pontianak paper divides by $N$, but it holds $N$ fixed. So its model behaves as mass action.
#
# Our copy of Side's paper lost its Greek letters, and we write $\lambda$ for one of them. It may be
# a *force of infection*, $\lambda = \beta I/N$. Then the model has standard incidence. Or it may be
# a constant, $\lambda = \beta$, as in the diagram. Then the infected do not infect anyone, and
# there is no $R_0$. [Our copy does not show which is meant](side2015.ipynb). Our extension uses the
# force of infection, and has births at the rate $\mu N$.
#
# All five models assume that immunity lasts for life, and that everyone is equally likely to meet
# everyone else. None of them has age groups. But in reality, the chance that hepatitis B becomes
# chronic depends strongly on the age at infection.

# %% [markdown]
# ## Which stage causes the infections?
#
# In each model, everyone who is infected by contact enters the same first compartment, and may then
# pass through later stages. So $R_0$ is a sum with one part for each stage. Each part is the
# product of two factors. The first factor is the rate at which a person in that stage infects
# others. We compute it at the *disease-free point*, which is the equilibrium where nobody is
# infected.

# %%
def disease_free(model):
    nobody = dict.fromkeys(model.infected, 0)
    healthy = [x for x in model.states if x not in nobody]
    (free,) = sp.solve([model.rates[x].subs(nobody) for x in healthy], healthy, dict=True)
    return nobody | free


def infectiousness(model):
    new, free = model.new_infections[model.infected[0]], disease_free(model)
    return [new.diff(x).subs(free) for x in model.infected]

# %% [markdown]
# The second factor is the mean time that a new case will spend in that stage. To find it, we form
# the matrix $V$ of the next generation method. It holds the rates of all changes in the infected
# stages, except new infections by contact. The first column of $V^{-1}$ gives the times.

# %%
def times_spent(model):
    moves = sp.Matrix([model.new_infections.get(x, 0) - model.rates[x] for x in model.infected])
    V = model.abbreviate(moves.expand()).jacobian(model.infected)
    return V.LUsolve(sp.eye(V.rows)[:, 0])

# %% [markdown]
# The table shows the product for each stage that can infect, and its share of $R_0$. Each formula
# uses the symbols of its own paper, which that paper's page explains. The abbreviations $m$, $g$,
# $d_1, \dots, d_4$, $k$ and $h$ are the net rates at which people leave the stages. Ristiawan
# writes $e$ and $i$ for the shares of the population in $E$ and $I$.

# %%
def routes_of(model):
    stages = zip(model.infected, infectiousness(model), times_spent(model), strict=True)
    return {stage: rate * time for stage, rate, time in stages if rate != 0}


routes = {name: routes_of(paper.model) for name, paper in papers.items()}
formulas = {name: sum(parts.values()) for name, parts in routes.items()}
R0 = {name: float(paper.value(formulas[name], cases[name])) for name, paper in papers.items()}

# %%
rows, shares_of_I = [], []
for name, paper in papers.items():
    heading = [name, f"{R0[name]:.3f}"]
    for stage, part in routes[name].items():
        share = float(paper.value(part, cases[name])) / R0[name]
        rows.append([*heading, f"${paper.tex(stage)}$", f"{share:.2%}",
                     rf"$\displaystyle {paper.tex(part)}$"])
        heading = ["", ""]
        if stage.name in ("I", "i"):
            shares_of_I.append(share)
say(table(["Model", "$R_0$", "Stage", "Share", "Its part of $R_0$"], rows))

# %%
page.confirm("In every model, the stage called $I$ causes more than 90% of the infections by "
             "contact.",
             [len(shares_of_I) == len(papers), min(shares_of_I) > 0.9])

# %% [markdown]
# Two of the papers study chronic infection or cirrhosis, but at these values those stages cause few
# infections. For the Pontianak model, this is not a finding about the paper. It follows from the
# small value that we assumed for $\zeta$, the contact rate of people with cirrhosis.

# %% [markdown]
# ## How much does infection at birth add?
#
# Infection at birth has no row of its own in the table above. We counted an infected baby as a
# continuation of the mother's case, so it makes the time in that stage longer. We could instead
# count the baby as a new infection. That gives another value of $R_0$, on the same side of 1.
#
# So we use a measure that does not depend on this choice. It is the number of infected people at
# the *endemic point*, the equilibrium where the infection is present. We compute it with infection
# at birth, and then without it. A negative decrease means an increase.

# %%
endemic, rows = {}, []
for name, parameter in ((asriyah, "ay"), (muniroh, "eta")):
    both = [cases[name], cases[name].replace(values={parameter: 0})]
    endemic[name] = [case.replace(initial="endemic").initial for case in both]
    level, without = (sum(point[stage.name] for stage in cases[name].model.infected)
                      for point in endemic[name])
    rows.append([name, f"{level:.3f}", f"{without:.3f}", f"{1 - without / level:.1%}"])
say(table(["Model", "Infected", "Without infection at birth", "Decrease"], rows))

# %% [markdown]
# In Muniroh's model, the number of infected people *increases* a little when no baby is infected.
# This is surprising, but it has a reason. At an equilibrium, the number of infected people is the
# number of new infections per unit of time, multiplied by the mean time that an infection lasts. We
# look at these two factors in turn.
#
# The number of new infections decreases, but only slightly. The babies who are no longer infected
# at birth are susceptible, and many of them are infected by contact later. They then pass through
# the acute stage, which is the most infectious, and so they infect more people too.

# %%
model = cases[muniroh].model
contact, birth = (papers[muniroh].value(model.incidence[route], cases[muniroh])
                  for route in ("by contact", "at birth"))
with_birth, without_birth = endemic[muniroh]
prevented = float(birth.subs(with_birth))
added = float(contact.subs(without_birth) - contact.subs(with_birth))
page.confirm("For every 100 infections at birth that are prevented, there are "
             f"{100 * added / prevented:.0f} more infections by contact.", 0 < added < prevented)

# %% [markdown]
# But an infection by contact lasts longer, on average, than an infection at birth. It begins with
# the exposed and the acute stage, and an infected baby begins directly in the chronic stage.

# %%
losses = sp.Matrix([model.new_infections.get(x, 0) - model.rates[x] for x in model.infected])
stays = papers[muniroh].value(losses.jacobian(model.infected).subs("eta", 0), cases[muniroh]).inv()
from_contact, from_birth = (float(sum(stays.col(model.infected.index(first))))
                            for first in model.symbols("E C"))
page.confirm(f"An infection by contact lasts {from_contact:.1f} units of time on average, and one "
             f"at birth lasts {from_birth:.1f}.", from_contact > from_birth)

# %%
more = 100 * added / prevented
page.confirm("So the added infections last longer in total than the prevented ones: "
             rf"${more:.0f} \times {from_contact:.1f} > 100 \times {from_birth:.1f}$.",
             more * from_contact > 100 * from_birth)

# %% [markdown]
# ## Which parameters matter most?
#
# The *elasticity* of $R_0$ to a parameter is the percentage by which $R_0$ changes when that
# parameter grows by one per cent. It has no unit, so we can compare it between papers, although
# their parameters have different units.
#
# In every model, the elasticity to the contact rate $\beta$ is $+1$ or very near it. Three models
# have a constant number of births. In those, the births or the natural deaths have an effect that
# is at least as large, because they determine the size of the population.

# %%
figure, grid = plot.panels(2, 3, height=4.2)
for axes, (name, case) in zip(grid.flat, cases.items(), strict=False):
    plot.elasticities(case, axes, most=5)
    axes.set(title=name, xlim=(-3, 2.1))
grid[1, 2].remove()
page.figure("levers", figure, "The five elasticities of R₀ with the largest size in each model. If "
            "a bar points to the right, a larger value of that parameter increases R₀. If it "
            "points to the left, a larger value decreases R₀.")

# %% [markdown]
# ## What would end the infection
#
# The infection cannot spread if $R_0$ is below 1. So we change one parameter, keep the others as
# they are, and solve $R_0 = 1$ for it.
#
# Three of the models have vaccination, and in each of them enough vaccination brings $R_0$ to 1.
# Muniroh's parameter $\omega$ is the share of newborns who are *not* immunised, so the table shows
# $1 - \omega$.

# %%
def now_and_needed(name, parameter):
    return cases[name].values[parameter], critical_value(cases[name], parameter)


vaccination = {
    muniroh: [f"{1 - share:.1%} of newborns" for share in now_and_needed(muniroh, "omega")],
    pontianak: [f"{rate:.2%} a month" for rate in now_and_needed(pontianak, "gamma")],
    side: [f"{share:.1%} of newborns" for share in now_and_needed(side, "rho")],
}

# %% [markdown]
# In all five models, a large enough decrease in the contact rate $\beta$ also brings $R_0$ to 1.

# %%
cuts, rows = {}, []
for name in papers:
    now, needed = now_and_needed(name, "beta")
    cuts[name] = 1 - needed / now
    rows.append([name, f"{cuts[name]:.1%}", *vaccination.get(name, ["none in the model", ""])])
say(table(["Model", r"Decrease in $\beta$ needed", "Vaccination now", "Vaccination needed"], rows))

# %% [markdown]
# ## Does the initial state matter?
#
# $R_0$ describes only the first few cases. Could a large outbreak behave differently, or oscillate
# forever? Under the conditions in the table below, it cannot. Assume also that all rates are
# positive, that each parameter that is a share lies between 0 and 1, and that no state is negative
# at the start.
#
# - If $R_0 < 1$, every solution tends to the disease-free point.
# - If $R_0 > 1$, every solution that starts with some infection tends to the endemic point.
# - If $R_0 = 1$, the infection dies out in four of the models. The proofs for Muniroh's model do
#   not cover this case.
#
# This property is called *global stability*. Only Muniroh's paper states such a theorem. Its proof
# for $R_0 < 1$ holds under the condition that we add. The other proofs are ours, and nobody has
# reviewed them.
#
# | Proof | It is for | Further condition |
# |:--|:--|:--|
# | [Asriyah](asriyah2024.ipynb) | the paper's model | $m = \mu + \sigma + \omega - ay > 0$ |
# | [Ristiawan](ristiawan2023.ipynb) | system (2), in shares | none |
# | [Muniroh](muniroh2022.ipynb) | solutions that start in $\Omega$ | $b\omega\eta \le \mu$ |
# | [Pontianak](pontianak_sirc.ipynb) | the paper's model, with our endemic point | $N$ held fixed |
# | [Side](side2015.ipynb) | our extension, in shares | none |
#
# The two inequalities belong to the two models with infection at birth, and both say that it must
# not be too frequent. Without them, the theorem can fail.
#
# In Asriyah's model, one case gives birth to infected babies at the rate $ay$. This must be less
# than $\mu + \sigma + \omega$, the rate at which a case dies or recovers. In Muniroh's model, one
# chronic case gives birth to infected babies at the rate $b\omega\eta$, which must be at most the
# natural death rate. Its region $\Omega$ holds the states with no negative value in which the
# population, without the immune, is at most $b\omega/\mu$.
#
# All five proofs use [the Lyapunov method](asriyah2024.ipynb#The-Lyapunov-method). For the endemic
# point, they build their functions from terms of the form $X - X^* - X^*\ln(X/X^*)$, where $X$ is a
# state or a combination of states, and $X^*$ is its value at that point.

# %%
m, mu, b, omega, eta = sp.symbols("m mu b omega eta")
page.confirm("The papers' own values satisfy both inequalities.",
             [papers[asriyah].value(m, cases[asriyah]) > 0,
              papers[muniroh].value(mu - b * omega * eta, cases[muniroh]) >= 0])

# %% [markdown]
# So the five models agree in many ways. But these conclusions come from the form of the equations,
# which is similar in all five. So their agreement is only weak evidence that the conclusions are
# true of the real disease.
#
# We also saw that one stage causes most of the infections. That depends on the chosen values, and
# two of the models have only one infectious stage.

# %% [markdown]
# ## Why none of them is a forecast
#
# No paper reports a fit of its model to real numbers of cases. Many of the values are marked as
# assumed, or have no source of their own. A simple check shows why this matters. If the natural
# death rate is $\mu$, then the mean length of a life is $1/\mu$.

# %%
rows = []
for name, case in cases.items():
    unit = case.model.label("t").unit or "unit"
    rows.append([name, f"{1 / case.values['mu']:.4g} {unit}s"])
say(table(["Model", r"Mean length of a life, $1/\mu$"], rows))

# %% [markdown]
# The first four values come from the papers. One of them has no unit, and the others range from a
# few months to much more than a hundred years. The values of $R_0$ above differ because such inputs
# differ. So they cannot tell us which disease or which place is worse.
#
# The models do show how transmission, recovery and vaccination act together. To say what will
# happen in Indonesia, a model would need measured rates and age groups. It would also need a test
# against data that were not used to build it.

# %% [markdown]
# ## Exercises
#
# **1.** In which model is the elasticity of $R_0$ to $\beta$ not exactly 1, and why?

# %% [markdown] tags=["solution"]
# The elasticity is $\frac{\beta}{R_0}\frac{\partial R_0}{\partial \beta}$. In the table of stages,
# each part of $R_0$ either has the factor $\beta$ or does not contain $\beta$. So we can write
# $R_0 = \beta A + B$, where $A$ and $B$ do not contain $\beta$. Then
#
# $$\frac{\beta}{R_0}\frac{\partial R_0}{\partial \beta} = \frac{\beta A}{\beta A + B}.$$
#
# This is 1 only if $B = 0$. Only the Pontianak model has a part without $\beta$, because its people
# with cirrhosis infect others at a separate rate, $\zeta$.

# %% tags=["solution"]
beta = sp.Symbol("beta")
elasticity = {}
for name, formula in formulas.items():
    elasticity[name] = papers[name].value(beta * formula.diff(beta) / formula, cases[name])
page.confirm(f"The elasticity is {float(elasticity[pontianak]):.4f} in the Pontianak model, and "
             "exactly 1 in the other four.",
             [[name for name in papers if elasticity[name] != 1] == [pontianak],
              elasticity[pontianak] > 0.99])

# %% [markdown]
# **2.** Use only the value of $R_0$ to predict the decrease in $\beta$ that each model needs.

# %% [markdown] tags=["solution"]
# Suppose that $R_0$ is proportional to $\beta$. If we decrease $\beta$ by a share $c$, then $R_0$
# becomes $(1 - c)R_0$. We need $(1 - c)R_0 = 1$, and so
#
# $$c = 1 - \frac{1}{R_0}.$$
#
# In the Pontianak model, the part $B$ of exercise 1 does not decrease with $\beta$. So there we
# expect to need a slightly larger decrease.

# %% tags=["solution"]
misses = {name: abs(cuts[name] - (1 - 1 / R0[name])) for name in papers}
rows = [[name, f"{R0[name]:.3f}", f"{1 - 1 / R0[name]:.2%}", f"{cuts[name]:.2%}"]
        for name in papers]
say(table(["Model", "$R_0$", "Predicted decrease", "Decrease needed"], rows))
page.confirm("The prediction is exact for four of the models, and a little too small for the "
             "Pontianak model.",
             [[name for name in papers if misses[name] > 1e-9] == [pontianak],
              cuts[pontianak] > 1 - 1 / R0[pontianak]])

# %% [markdown]
# **3.** Halve the natural death rate $\mu$ in every model. In which models does $R_0$ change most,
# and why?

# %% [markdown] tags=["solution"]
# Let $S^0$ be the value of $S$ at the disease-free point. In each model, $R_0$ is $S^0$ multiplied
# by a second factor, which grows with the time that a case is infectious. Halving $\mu$ can change
# both.
#
# 1. In Asriyah's and Muniroh's models, the births are constant, and without disease only death
#    removes susceptible people. So $S^0$ is proportional to $1/\mu$, and it doubles.
# 2. In the Pontianak model, the births are constant too. But vaccination, at the rate $\gamma$,
#    also removes susceptible people. So $S^0$ is proportional to $1/(\gamma + \mu)$, and it grows
#    less.
# 3. In the other two models, $\mu$ is also the birth rate. So the susceptible share does not
#    change.
# 4. In every model, fewer infected people die of other causes. So a case is infectious for longer,
#    on average, and the second factor grows.
#
# The table gives the number by which each factor is multiplied. The last column is their product.

# %% tags=["solution"]
growth, of_S, of_rest = {}, {}, {}
for name, case in cases.items():
    longer_lives = case.replace(values={"mu": case.values["mu"] / 2})
    S0 = disease_free(case.model)[case.model.states[0]]
    growth[name] = float(papers[name].value(formulas[name], longer_lives)) / R0[name]
    of_S[name] = float(papers[name].value(S0, longer_lives) / papers[name].value(S0, case))
    of_rest[name] = growth[name] / of_S[name]
rows = [[name, *(f"{times[name]:.2f}" for times in (of_S, of_rest, growth))] for name in papers]
say(table(["Model", "$S^0$", "Second factor", "$R_0$"], rows))
page.confirm("$R_0$ changes most in Asriyah's and Muniroh's models. There it more than doubles, "
             "because the susceptible population doubles and infections also last longer.",
             [[name for name in papers if growth[name] > 2] == [asriyah, muniroh],
              of_S[asriyah] == of_S[muniroh] == 2, 1 < of_S[pontianak] < 2,
              of_S[ristiawan] == of_S[side] == 1, min(of_rest.values()) > 1])
