"""The raw layer: appending, comparing, rebasing, withdrawing, and the bundled figures."""
