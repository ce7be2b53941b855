"""The consolidated statements and their notes, each read with its proofs."""
