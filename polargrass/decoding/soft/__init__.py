"""Soft input: log-likelihoods, and exact comparisons of candidates on them."""
