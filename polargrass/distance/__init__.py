"""What is known of the minimum distance d, and the light words that bound it."""
