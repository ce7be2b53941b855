"""The parts of an explanation, each read back from the marts: one part a file."""
