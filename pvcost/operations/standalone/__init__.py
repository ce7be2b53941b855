"""The models on one table of any technology, with no warehouse."""
