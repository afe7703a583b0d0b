"""Compare what a paper prints with what follows. Imports modelling and analysis."""
