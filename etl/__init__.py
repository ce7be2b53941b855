"""From the bytes of a file to tidy rows in the raw layer."""
