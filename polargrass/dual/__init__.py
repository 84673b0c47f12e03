"""The dual code: parity checks, its weights, and whether it contains the code."""
