"""The algorithms, each a `Search` that yields events and returns a result."""
