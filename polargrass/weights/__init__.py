"""Exact weights of codewords, and weight distributions."""
