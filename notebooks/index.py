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
# # Five papers on hepatitis, worked through
#
# **hepnb** is a companion to five Indonesian papers that model hepatitis with differential
# equations. The papers came with no code. Each notebook here follows one of them section by
# section, derives every result afresh, redraws the figures, and says of each printed result whether
# it follows from the paper's own equations.
#
# It is for the student who is learning these methods from the papers, the lecturer who sets them,
# and the reviewer or author of the next one. You need calculus and a little linear algebra. You do
# not need to read the code: the prose and the formulas carry the argument.
#
# > **Ringkasan.** hepnb adalah pendamping untuk lima makalah Indonesia tentang model hepatitis.
# > Setiap *notebook* mengikuti satu makalah bagian demi bagian, menurunkan kembali hasilnya,
# > menggambar ulang grafiknya, dan menunjukkan hasil mana yang sesuai dengan persamaannya.
# > Sasarannya adalah mahasiswa, dosen, serta penelaah dan penulis makalah; Anda tidak perlu membaca
# > kodenya. Para penulis belum meninjau temuan ini.
#
# ## The five papers
#
# The counts below are read from the notebooks' own claims. They are no ranking: a paper that prints
# more steps has more to check, and one early slip can run through many lines. Claims that share a
# cause count as one finding. The authors have not reviewed these findings.
# <!-- findings -->

# %%
from collections import Counter

from hepnb.notebook import badge, say, stored_claims, table

# %%
papers = {
    "asriyah2024": ("Asriyah et al. 2024", "SIR, infection at birth"),
    "ristiawan2023": ("Ristiawan et al. 2023", "SEIR, acute non-A–E"),
    "muniroh2022": ("Muniroh et al. 2022", "six stages, cirrhosis"),
    "pontianak_sirc": ("The Pontianak paper", "SIRC, vaccination"),
    "side2015": ("Side 2015", "SEIR, migration"),
}
verdicts = ["reproduced", "corrected", "differs", "unverifiable"]

# %%
rows = []
for name, about in papers.items():
    claims = stored_claims(name)
    counts = Counter(claim["verdict"] for claim in claims)
    causes = {claim["cause"] for claim in claims} - {""}
    rows.append([*about, len(causes), *(counts[verdict] for verdict in verdicts)])

say(table(["Paper", "Model", "Findings", *map(badge, verdicts)], rows))

# %% [markdown]
# In four of the papers, the conclusion needs a condition:
#
# | Paper | Condition |
# |:--|:--|
# | Asriyah | $\mathit{ay} < \mu + \sigma + \omega$, which both tables meet |
# | Muniroh, existence and local stability | $d_3 > 0$, which Table 1 meets |
# | Muniroh, global stability | $b\omega\eta \le \mu$, as in Table 1, and a start in $\Omega$ |
# | Pontianak | $N$ is held fixed, and is not the total population |
# | Side, the reduction to three equations | $N$ is held fixed |
#
# ## A suggested order
#
# 1. [Asriyah et al. 2024](asriyah2024.ipynb) has three equations, and shows the whole method at its
#    simplest: equilibria, $R_0$, eigenvalues.
# 2. [Ristiawan et al. 2023](ristiawan2023.ipynb) adds the next generation matrix, and a true
#    theorem whose proof needs mending.
# 3. [Muniroh et al. 2022](muniroh2022.ipynb) is the fullest: Routh–Hurwitz, Lyapunov functions, two
#    misprints, and a condition that the theorems need.
# 4. [The Pontianak paper](pontianak_sirc.ipynb) shows how to test an equilibrium, and what can be
#    said when values are missing.
# 5. [Side 2015](side2015.ipynb) is about building a model, and what turns on one lost letter.
# 6. [The comparison](comparison.ipynb) sets the five side by side.
# 7. [Your model](your_model.ipynb) shows how to check a paper of your own.
#
# Each paper's notebook opens with sliders, and adds a policy question, a proof of global stability
# and exercises. In JupyterLab, *Run → Run All Cells* brings the sliders to life.
#
# ## How to read a verdict
#
# A claim is one printed number, formula or statement. A theorem and its proof are two claims. The
# notebook gives what was printed and what it derived, and the code compares them. Where a
# conclusion needs a condition that the paper leaves unsaid, we judge it under that condition, and
# its statement ends with the word "given" and the condition. Throughout, the parameters are
# positive and no state is negative.

# %%
meanings = ["The formula is an identity, or our number rounds or truncates to the printed digits.",
            "It is right after a small correction, such as a typo or a value that was rounded.",
            "It does not follow. The right result, or a counterexample, is shown.",
            "The paper, or our copy of it, gives too little, so a verdict would be our guess."]
say(table(["Verdict", "Meaning"], zip(map(badge, verdicts), meanings, strict=True)))

# %% [markdown]
# One rule separates `corrected` from `differs` in all five papers. A result is `corrected` when
# both of these are true:
#
# 1. **A small correction makes it right.** That is one typo in a formula or sentence (a symbol,
#    sign, bracket, factor or term), or a typo or rounding in the table that a number comes from.
# 2. **The error does not spread.** The paper calculates no other wrong result from it. Repeating
#    the same typo in another line does not count as spreading.
#
# Otherwise the result `differs`. So does a later result that inherits the error. It shares that
# error's cause, unless it would differ by its own errors too. A missing condition is never treated
# as a typo.
#
# Beside each verdict is its evidence. *Exact* means algebra or arithmetic in fractions: an
# identity, a proof of a sign, or a counterexample. *Numeric* means a computed number or a
# simulation, which is never called a proof. Our copies are text extracted from the papers, without
# images, so a very small discrepancy may be ours. The notebooks say so where that is possible.
#
# ## Glossary (*daftar istilah*)
#
# | Indonesian | English |
# |:--|:--|
# | *rentan*, *terpapar*, *terinfeksi*, *sembuh* | susceptible, exposed, infected, recovered |
# | *akut*, *kronis*, *sirosis hati* | acute, chronic, cirrhosis of the liver |
# | *laju* or *tingkat kelahiran*, *kematian* | birth rate, death rate |
# | *penularan* or *transmisi vertikal* | infection from mother to baby |
# | *titik kesetimbangan* or *ekuilibrium* | equilibrium |
# | *bebas penyakit*, *endemik* | disease-free, endemic |
# | *bilangan* or *angka reproduksi dasar* | basic reproduction number, $R_0$ |
# | *matriks generasi selanjutnya* | next generation matrix |
# | *nilai eigen*, *persamaan karakteristik* | eigenvalue, characteristic equation |
# | *stabil asimtotik lokal*, *global* | locally, globally asymptotically stable |
# | *daerah invarian* | invariant region |
# | *nilai awal* or *syarat awal* | initial state |
# | *diasumsikan* | assumed |
# | *gambar*, *tabel*, *bukti* | figure, table, proof |
