"""The stages for a huge word, of which they read only a few symbols."""
