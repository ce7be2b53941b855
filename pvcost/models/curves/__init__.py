"""Experience curves, and tests of how well they fit."""
