"""Results as formulas, text, figures and widgets. Imports modelling, analysis and audit."""
