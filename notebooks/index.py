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
# # Five papers on hepatitis, checked step by step
#
# **hepnb** repeats the mathematics of five Indonesian papers that model hepatitis, and shows which
# of their results follow from their own equations. In four papers the main conclusion holds, often
# under a further condition, but some proofs or numbers do not. Our copy of the fifth is too damaged
# to check all of it.
#
# [Read the findings](#The-five-papers), or [install hepnb](../docs/start.md) to check your own
# paper.

# %% [markdown] tags=["remove-cell"]
# > **Ringkasan.** hepnb mengulang perhitungan dalam lima makalah Indonesia tentang model hepatitis,
# > dan menunjukkan hasil mana yang dapat diturunkan dari persamaannya. Para penulis belum meninjau
# > temuan ini. Perintah `hepnb reproduce` membuat situs berbahasa Indonesia di
# > `build/site/id/index.html`.
#
# In JupyterLab, choose *Run → Run All Cells* to use the sliders.

# %%
from collections import Counter

from hepnb.notebook import Paper, badge, plot, say, stored_claims, table

# %% [markdown]
# ## What if?
#
# This is the hepatitis B model of Asriyah et al. Move a slider to see how many infections a change
# avoids. $R_0$ is the number of people that one case infects while nobody else is infected or
# immune.

# %%
Paper("asriyah2024").explore(sliders=["omega", "beta"])

# %% [markdown]
# ## The five papers
#
# The papers came with no code. Each page follows one paper section by section, derives its results
# again, and redraws its figures. You need calculus and a little linear algebra, and you need not
# read any code. If the methods are new to you, read the papers in this order. The authors have not
# reviewed these findings.

# %%
def show_diagram(name, caption):
    paper = Paper(name)
    paper.figure(name, plot.diagram(paper.scenario()), caption)

# %% [markdown]
# ### [Asriyah et al. 2024: infection at birth](asriyah2024.ipynb)
#
# Hepatitis B dies out if each case causes fewer than one new case, and stays if it causes more.
# **This conclusion holds,** provided that infected people recover or die faster than they have
# infected babies. The two printed reproduction numbers do not follow from the model, but they lead
# to the right conclusion.

# %%
show_diagram("asriyah2024", "People are susceptible (S), infected (I) or recovered (R).")

# %% [markdown]
# ### [Ristiawan et al. 2023: acute hepatitis of unknown cause](ristiawan2023.ipynb)
#
# The disease dies out if each case causes fewer than one new case, and reducing contact lowers that
# number. **This conclusion holds, and so does the theorem on stability.** The proof of that theorem
# leaves out a term, so we give another proof.

# %%
show_diagram("ristiawan2023", "Exposed people have the infection, but no symptoms yet.")

# %% [markdown]
# ### [Muniroh et al. 2022: hepatitis B and cirrhosis](muniroh2022.ipynb)
#
# The paper says when hepatitis B dies out, and when it stays. **Its conclusion holds under a limit
# on infection at birth,** which the paper does not state but its values meet. One proof is not
# valid, so we give another. The printed numbers follow after two death rates in its table are
# multiplied by ten.

# %%
show_diagram("muniroh2022", "An acute infection (I) can become chronic (C), and lead to cirrhosis.")

# %% [markdown]
# ### [The Pontianak paper: cirrhosis and vaccination](pontianak_sirc.ipynb)
#
# **Both theorems on stability are true if the population size in the equations is held fixed.** But
# the printed endemic equilibrium does not satisfy the equations, and both proofs contain errors, so
# we give new ones. The simulations cannot be checked, because some values are not given.

# %%
show_diagram("pontianak_sirc", "Some infected people (I) develop cirrhosis of the liver (C).")

# %% [markdown]
# ### [Side 2015: hepatitis B and migration](side2015.ipynb)
#
# **The four equations can be reduced to three if the total population is held constant.** We cannot
# verify that the model describes transmission between people, because our copy lost a Greek letter
# that has two possible meanings.

# %%
show_diagram("side2015", "Our reconstruction of the model, with one of the two meanings.")

# %% [markdown]
# ## Where to go next
#
# - [The comparison](comparison.ipynb) sets the five models side by side.
# - [Check your own paper](your_model.ipynb) takes you through a published model of malaria.
# - [The manual](../docs/start.md) starts with how to install hepnb.
#
# ## How to read a verdict
#
# A *claim* is one printed number, formula or statement. A theorem and its proof are two claims. For
# each claim, we compare what the paper prints with what we derive, and give one of four verdicts.

# %%
verdicts = ["reproduced", "corrected", "differs", "unverifiable"]
meanings = ["It follows. The formulas are equal, or our number has the printed digits.",
            "It is right after a small correction, such as a typo or a value that was rounded.",
            "It does not follow. The right result, or a counterexample, is shown.",
            "The paper, or our copy of it, gives too little, so a verdict would be our guess."]
say(table(["Verdict", "Meaning"], zip(map(badge, verdicts), meanings, strict=True)))

# %% [markdown]
# Our number has the printed digits if it gives them when it is rounded, or when its later digits
# are cut off. We always take the parameters as positive, and the states as not negative. Some
# conclusions need a further condition that the paper does not state. We then judge the claim under
# that condition, and name the condition after the word "given".
#
# In all five papers, a result is *corrected* only when both of these are true:
#
# 1. **A small correction makes it right.** This is one typo in a formula or a sentence (a symbol,
#    sign, bracket, factor or term), or a typo or rounding in the table that a number comes from.
# 2. **The error does not spread.** The paper calculates no other wrong result from it. Repeating
#    the same typo in another line does not count as spreading.
#
# Otherwise the result *differs*, and so does a later result that is calculated from it. The two
# then have the same cause, unless the later one also has errors of its own. A missing condition is
# never treated as a typo.
#
# Each verdict names its evidence. *Exact* means algebra, or arithmetic in fractions. *Numeric*
# means a computed number or a simulation, and we never call that a proof. Our copies of the papers
# are extracted text without images, so a very small difference may be a fault of our copy. The
# pages say where that is possible.
#
# ## The verdicts in numbers
#
# These counts do not rank the papers. A paper that prints more steps has more claims, and one early
# error can appear in many later lines. Claims that have the same cause count as one finding.
# <!-- findings -->

# %%
papers = {"asriyah2024": "Asriyah", "ristiawan2023": "Ristiawan", "muniroh2022": "Muniroh",
          "pontianak_sirc": "Pontianak", "side2015": "Side"}
rows = []
for name, title in papers.items():
    claims = stored_claims(name)
    counts = Counter(claim["verdict"] for claim in claims)
    causes = {claim["cause"] for claim in claims} - {""}
    rows.append([title, len(causes), *(counts[verdict] for verdict in verdicts)])

say(table(["Paper", "Findings", *map(badge, verdicts)], rows))

# %% [markdown]
# In four of the papers, the conclusion needs a condition. Each paper's page gives it as a formula.
#
# - **Asriyah:** infected people leave their group faster than they have infected babies.
# - **Muniroh:** for existence and local stability, the same must hold for chronic cases. For global
#   stability, their rate of infected births must not exceed the natural death rate, and the
#   solution must start in the paper's region.
# - **Pontianak:** the population size in the equations is a constant, and not the changing total.
# - **Side:** for the reduction to three equations, the population size is a constant.
#
# ## Glossary (*daftar istilah*)
#
# These are the papers' terms, with the English that we use for them.
#
# - *rentan*, *terpapar*, *terinfeksi*, *sembuh*: susceptible, exposed, infected, recovered
# - *akut*, *kronis*, *sirosis hati*: acute, chronic, cirrhosis of the liver
# - *laju* or *tingkat kelahiran*, *kematian*: birth rate, death rate
# - *penularan* or *transmisi vertikal*: infection from mother to baby
# - *titik kesetimbangan* or *ekuilibrium*: equilibrium
# - *bebas penyakit*, *endemik*: disease-free, endemic
# - *bilangan* or *angka reproduksi dasar*: basic reproduction number, $R_0$
# - *matriks generasi selanjutnya*: next generation matrix
# - *nilai eigen*, *persamaan karakteristik*: eigenvalue, characteristic equation
# - *stabil asimtotik lokal*, *global*: locally, globally asymptotically stable
# - *daerah invarian*: invariant region
# - *nilai awal* or *syarat awal*: initial state
# - *diasumsikan*: assumed
# - *sesuai*, *dikoreksi*, *berbeda*, *tak terverifikasi*: the four verdicts
# - *gambar*, *tabel*, *bukti*: figure, table, proof
