"""What plugins build their formulas for the weights of points and lines from."""
