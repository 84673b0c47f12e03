"""From messages to codewords and back, by a stored G or by the minors of subspaces."""
