"""Exact algebra that knows nothing of epidemics: identities, proofs of signs, and elimination."""
