"""The raw layer: guarding, appending, comparing, withdrawing, and the bundled figures."""
