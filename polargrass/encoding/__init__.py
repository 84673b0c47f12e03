"""Only the name under which earlier pickles look for a `LinearCode`'s parts."""
