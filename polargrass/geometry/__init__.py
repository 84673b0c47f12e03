"""Forms, polar spaces and their Grassmannians."""
