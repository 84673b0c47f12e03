"""Weight distributions that no formula gives, counted by transforms of cosets."""
