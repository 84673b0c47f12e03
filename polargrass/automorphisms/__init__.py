"""How the isometries of a space, or a user's monomial maps, act on a code."""
