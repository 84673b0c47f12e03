"""Decoding. docs/decoders.md describes the methods, and docs/architecture.md one call in detail.

`pipeline` runs the `stages` on a `job`, and `verdict` gives each answer its status. `soft` handles
log-likelihoods, and `local` has the stages for a word that is too long to hold.
"""
