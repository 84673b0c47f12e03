"""From messages to codewords and back."""
