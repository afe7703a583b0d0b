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
# # SEIR with births

# %% [markdown]
# This notebook derives the model's results afresh, and sets each one beside what the paper prints.
# The equations and the printed results are in `notebooks/models/by_algebra.yaml`. Every cell can be
# edited. After a change, store the new outputs with `hepnb reproduce --update by_algebra`.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
# verdict.

# %% tags=["parameters"]
scenario = "baseline"  # the file in parameters/by_algebra/ that "Your scenario" starts from
values = {}  # replaces some of its values
initial = {}  # replaces some of its initial state
t_end = None
interventions = []

# %% tags=["run"]
import sympy as sp

from hepnb.notebook import Paper, plot

paper = Paper("by_algebra")

# %% [markdown]
# ## What if?
#
# Move a slider to change a rate part-way through a run, and compare it with the unchanged run.

# %%
steps = paper.derivation()
paper.explore(steps.scenario)

# %% [markdown]
# ## The model
#
# First see that the equations say what the paper says. Call the states $X$, so that the system is
# $X' = f(X)$.

# %%
model = paper.model
X = list(model.states)
f = sp.Matrix([model.rates[x] for x in X])
model

# %%
paper.show_symbols(steps.cases)

# %% [markdown]
# The diagram pairs each loss from one compartment with the same gain in another. What has no
# partner is a birth or a death, so an arrow to nowhere is the quickest sign of a mistyped term.

# %%
paper.figure("diagram", plot.diagram(steps.scenario), "The compartments and their flows.")

# %% [markdown]
# ## The disease-free point
#
# Call the infected states $Z$, and put them all to 0. These equations remain.

# %%
Z = steps.infected
nobody = {z: 0 for z in Z}
paper.show_system({x: model.rates[x].subs(nobody) for x in X if x not in Z})

# %% [markdown]
# The disease-free point $E_0$ is where they are at rest.

# %%
E0 = steps.equilibrium("disease_free")
paper.verdicts("disease_free")

# %% [markdown]
# ## The basic reproduction number
#
# How many people does one case infect? Split the infected equations into new infections,
# $\mathcal F$, and all other movement, $\mathcal V$, so that $Z' = \mathcal F - \mathcal V$. This
# is the method of van den Driessche and Watmough (2002).

# %%
new = steps.new_infections()
moves = new - sp.Matrix([model.rates[z] for z in Z])

# %% [markdown]
# Early in an outbreak almost nobody is infected, so we linearise both at $E_0$. An entry of $F$ is
# the rate at which a case in one state makes new cases in another. An entry of $V^{-1}$ is the time
# that a case spends in a state. So $FV^{-1}$ counts the next generation of cases, and $R_0$ is its
# largest eigenvalue.

# %%
F = new.jacobian(Z).subs(nobody).subs(E0)
V = moves.jacobian(Z).subs(nobody).subs(E0)
R0 = steps.spectral_radius(F, V)

# %%
paper.verdicts("r0_formula")
paper.verdicts("r0")

# %% [markdown]
# ## The endemic point
#
# An endemic point $E_1$ is a solution of $f(X) = 0$ with some infection in it, and no negative
# state.

# %%
E1 = steps.equilibrium("endemic")
paper.verdicts("endemic")

# %% [markdown]
# ## Stability
#
# Near an equilibrium, a small disturbance changes by the Jacobian $J = \partial f/\partial X$. It
# dies away if every eigenvalue of $J$ has a negative real part. At the disease-free point:

# %%
J = f.jacobian(X)
steps.show_stability("disease_free", J.subs(nobody).subs(E0))

# %% [markdown]
# And at the endemic point:

# %%
steps.show_stability("endemic", J.xreplace(E1))

# %%
paper.verdicts("eigenvalues", "stable")

# %% [markdown]
# ## Sensitivity
#
# The elasticity of $R_0$ to a parameter $p$, also called its sensitivity index, is
# $\frac{p}{R_0}\frac{\partial R_0}{\partial p}$. It is the percentage by which $R_0$ changes when
# $p$ grows by one per cent. The table also gives the value at which each parameter, moved alone,
# brings $R_0$ to 1.

# %%
elasticity = {p: p / R0 * R0.diff(p) for p in R0.free_symbols}
steps.show_levers(elasticity)

# %%
paper.verdicts("elasticities", "critical")

# %% [markdown]
# ## Simulation
#
# Each table of values gets a run, from its initial state.

# %%
for number, (name, case) in enumerate(steps.runs().items(), 1):
    paper.figure(f"case-{number}", plot.courses({name: case}), f"The run for this table: {name}.")

# %% [markdown]
# ## All claims
#
# A verdict says whether a printed result follows from the equations and values as they were typed.
# It does not read proofs, and cannot say whether the equations suit the disease. The authors have
# not reviewed these findings.

# %%
paper.show_warnings()
paper.scoreboard()

# %% [markdown] tags=["run"]
# ## Your scenario
#
# This part follows the parameters cell at the top.

# %% tags=["run"]
run = paper.your_scenario(scenario, values, initial, t_end, interventions)
