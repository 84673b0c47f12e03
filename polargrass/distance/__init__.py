"""What is known of the minimum distance d, and the light words that bound it.

d is decided in `known`: it is stated, or computed, or else bounded from below by `lower_bounds`.
`lightest` gives the upper bound, as a word from `constructions` or from `search`. `bounds` puts the
two together for users.
"""
