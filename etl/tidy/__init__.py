"""The vocabulary of series and items; and a figure dated, checked and batched by it."""
