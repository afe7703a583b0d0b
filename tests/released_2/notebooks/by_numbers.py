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
# # by_numbers

# %% [markdown]
# This notebook derives the model's results afresh, and sets each one beside what the paper prints.
# The equations and the printed results are in `notebooks/models/by_numbers.yaml`. Every cell can be
# edited. After a change, store the new outputs with `hepnb reproduce --update by_numbers`.
#
# The parameters cell matters only to "Your scenario" at the end. No change in it can alter a
# verdict.

# %% tags=["parameters"]
scenario = "baseline"  # the file in parameters/by_numbers/ that "Your scenario" starts from
values = {}  # replaces some of its values
initial = {}  # replaces some of its initial state
t_end = None
interventions = []

# %% tags=["run"]
import sympy as sp

from hepnb.notebook import Paper, plot

paper = Paper("by_numbers")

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
# With this many states, no formula would be short enough to read, so the steps below work with
# numbers. The disease-free point $E_0$ solves $f(X) = 0$ with every infected state at 0.

# %%
E0 = steps.equilibrium("disease_free")
paper.verdicts("disease_free")

# %% [markdown]
# ## The basic reproduction number
#
# Split the infected equations into new infections, $\mathcal F$, and all other movement,
# $\mathcal V$. Their Jacobians at $E_0$ are $F$ and $V$, and $R_0$ is the largest eigenvalue of
# $FV^{-1}$. This is the method of van den Driessche and Watmough (2002).

# %%
R0 = steps.spectral_radius()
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
steps.show_stability("disease_free")

# %% [markdown]
# And at the endemic point:

# %%
steps.show_stability("endemic")
paper.verdicts("eigenvalues", "stable")

# %% [markdown]
# ## Sensitivity
#
# The elasticity of $R_0$ to a parameter $p$ is $\frac{p}{R_0}\frac{\partial R_0}{\partial p}$: the
# percentage by which $R_0$ changes when $p$ grows by one per cent. These are the strongest.

# %%
steps.show_levers()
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
