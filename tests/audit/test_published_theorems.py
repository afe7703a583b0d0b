"""Theorems of published models, typed in LaTeX, with one error of each kind planted in them.

Each test says which results were read in a source, and which were recalled or derived.
"""

import pytest
from checking import check, claims, flagged


def verdicts(text):
    return {name: claim.verdict for name, claim in claims(text).items()}


def reproduced(*names):
    return dict.fromkeys(names, "reproduced")


TUBERCULOSIS = r"""
equations:
  \dot S &= \Lambda - \lambda S - \mu S, \\
  \dot E &= (1-q)\lambda S + (1-\sigma)\theta\lambda R - p\lambda E - (k+\mu) E, \\
  \dot I &= q\lambda S + \sigma\theta\lambda R + p\lambda E + kE - (\mu + r + \mu_d) I, \\
  \dot R &= rI - \theta\lambda R - \mu R,
definitions:
  N = S + E + I + R
  \lambda = c\beta I / N
  \theta_c = \frac{(\mu + r)(\mu + k) + \mu \mu_d (1 - q)}{r\,(k + \mu\sigma)}
infected: [E, I]
printed:
  stable: {disease_free: $\mathcal R_0 < 1$}
  invariant: N \le \Lambda/\mu
  cases:
    above:
      values: {p: 0}
      assume: \theta > \theta_c
      bifurcation: backward
    below:
      values: {p: 0}
      assume: \theta < \theta_c
      bifurcation: forward
"""


@pytest.mark.slow
def test_recurrent_tuberculosis_on_both_sides_of_its_threshold():
    """Wangari and Stone (2018), doi:10.1371/journal.pone.0194256.

    The stability and the threshold were read in a summary of the paper. The region is ours.
    """
    assert verdicts(TUBERCULOSIS) == reproduced(
        "stable.disease_free", "invariant", "above.bifurcation", "below.bifurcation"
    )


QUARANTINE = r"""
equations:
  I_h' &= ab\,\frac{I_v}{H - \sigma Q_h}\,(H - I_h - Q_h)
    - \big(\theta\gamma_1 + (1-\theta)\gamma\big) I_h,\\
  Q_h' &= \theta \gamma_1 I_h - \gamma_2 Q_h,\\
  I_v' &= ac\,\frac{I_h + (1-\sigma) Q_h}{H - \sigma Q_h}\,(V - I_v) - \mu I_v .
definitions:
  m = V/H
infected: [I_h, Q_h, I_v]
printed:
  F: \begin{pmatrix} 0 & 0 & ab\\ 0&0&0\\ acm & (1-\sigma)acm & 0\end{pmatrix}
  V: \theta\gamma_1 + (1-\theta)\gamma, 0, 0; -\theta\gamma_1, \gamma_2, 0; 0, 0, \mu
  invariant: [I_h + Q_h \le H, I_v \le V]
  assume: ac\big(\theta\gamma_1(1-\sigma) + \gamma_2\big)
    + \mu\big(\theta\gamma_1(1 - 2\sigma) + \gamma_2\big) < 0
  bifurcation: backward
"""


def test_malaria_with_quarantine():
    """Jin, Jin and Gao (2020), doi:10.1007/s11538-020-00723-0, Theorem 3.

    The theorem and F were read in a summary of the paper. V and the region are ours.
    """
    assert verdicts(QUARANTINE) == reproduced("F", "V", "invariant", "bifurcation")


BED_NETS = r"""
equations:
  \dot S_h = \Lambda_h - \lambda_h S_h - \mu S_h + \delta I_h, \quad
  \dot I_h = \lambda_h S_h - (\alpha+\mu+\delta) I_h, \quad
  \dot S_v = \Lambda_v - \lambda_v S_v - \eta S_v, \quad \dot I_v = \lambda_v S_v - \eta I_v,
definitions:
  \lambda_h = \frac{p_1 \beta\, I_v}{\pi I_h + S_h}
  \lambda_v = \frac{\pi p_2 \beta\, I_h}{\pi I_h + S_h}
  \alpha_0 = \alpha + \mu + \delta
  \Theta = \frac{\alpha + \mu}{\Lambda_h} - \frac{2\pi\mu}{\Lambda_h}
    - \frac{\alpha_0 \eta}{\beta p_1 \Lambda_v}
infected: [I_h, I_v]
printed:
  r0_formula: R_0 = \frac{\pi p_1 p_2 \mu \Lambda_v \beta^2}{\Lambda_h \eta^2 \alpha_0}
  assume: \pi \ge 1
  stable: {disease_free: R_0 < 1}
  characteristic:
    disease_free: x^2 + (\alpha_0 + \eta) x + \alpha_0 \eta (1 - R_0) = 0
  cases:
    above: {assume: \Theta > 0, bifurcation: backward}
    below: {assume: \Theta < 0, bifurcation: forward}
"""


def test_malaria_with_bed_nets_on_both_sides_of_its_threshold():
    """Buonomo (2015), doi:10.1142/s1793524515500771.

    Read in a summary of the paper. We wrote the polynomial from the block that the summary gives.
    """
    assert verdicts(BED_NETS) == reproduced(
        "r0_formula",
        "stable.disease_free",
        "characteristic.disease_free",
        "above.bifurcation",
        "below.bifurcation",
    )


VIRUS = r"""
equations:
  \dot x = \lambda - d x - \beta x v
  \dot y = \beta x v - a y
  \dot v = k y - u v
infected: [y, v]
printed:
  jacobian:
    general: \begin{bmatrix} -d - \beta v & 0 & -\beta x \\
      \beta v & -a & \beta x \\ 0 & k & -u \end{bmatrix}
  exists: {endemic: R_0 > 1}
  stable: {endemic: R_0 > 1}
  lyapunov:
    disease_free:
      function: L = x_0 (x/x_0 - \ln(x/x_0)) + y + \frac{a}{k} v
      if: $R_0 \le 1$
      derivative: \lambda (2 - x/x_0 - x_0/x) + \frac{a u}{k} (R_0 - 1) v
    endemic:
      function: x^* (x/x^* - \ln(x/x^*)) + y^* (y/y^* - \ln(y/y^*))
        + \frac{a}{k} v^* (v/v^* - \ln(v/v^*))
      if: R_0 > 1
      derivative: d x^* (2 - x/x^* - x^*/x)
        + a y^* (3 - x^*/x - \frac{x v y^*}{x^* v^* y} - \frac{y v^*}{y^* v})
"""


def test_lyapunov_functions_of_the_basic_virus_model():
    """Korobeinikov (2004), "Global properties of basic virus dynamics models".

    The model and the functions are recalled, and were not read in the paper. The rest is derived.
    """
    assert verdicts(VIRUS) == reproduced(
        "jacobian.general",
        "exists.endemic",
        "stable.endemic",
        "lyapunov.disease_free",
        "lyapunov.disease_free.derivative",
        "lyapunov.endemic",
        "lyapunov.endemic.derivative",
    )


def error(text, right, wrong, *names):
    """A file with one error planted in it, and the claims that must then differ."""
    assert text.count(right) == 1
    marks = [pytest.mark.slow] if text in (TUBERCULOSIS, BED_NETS) else []
    return pytest.param(text.replace(right, wrong), names, id=names[0], marks=marks)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        error(QUARANTINE, r"(1-\sigma)acm", r"\sigma acm", "F"),
        error(QUARANTINE, r"\gamma_2, 0;", r"\gamma_1, 0;", "V"),
        error(QUARANTINE, "backward", "forward", "bifurcation"),
        error(BED_NETS, r"(\alpha_0 + \eta)", r"(\alpha + \eta)", "characteristic.disease_free"),
        error(BED_NETS, r"2\pi\mu", r"\pi\mu", "above.bifurcation"),
        error(TUBERCULOSIS, "R_0 < 1", "R_0 < 2", "stable.disease_free"),
        error(TUBERCULOSIS, r"\Lambda/\mu", r"\Lambda/(\mu + \mu_d)", "invariant"),
        error(VIRUS, "k & -u", "k & -a", "jacobian.general"),
        error(VIRUS, "exists: {endemic: R_0 > 1", "exists: {endemic: R_0 < 1", "exists.endemic"),
        error(VIRUS, "(3 -", "(2 -", "lyapunov.endemic.derivative"),
        error(
            VIRUS,
            r"y + \frac{a}{k} v",
            r"y + \frac{k}{a} v",
            "lyapunov.disease_free",
            "lyapunov.disease_free.derivative",
        ),
    ],
)
def test_a_planted_error_differs_and_the_other_results_stand(text, names):
    assert flagged(check(text)) == dict.fromkeys(names, "differs")
