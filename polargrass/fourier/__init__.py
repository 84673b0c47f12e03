"""Scores all messages of a code at once, by exact Fourier transforms over the prime field."""
