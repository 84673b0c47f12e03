"""What a code is inside: a *handle* has its parameters and its encoder, and trusts its callers."""
