"""Matrix groups, known only by generators. A matrix g acts on row vectors, as x @ g."""
