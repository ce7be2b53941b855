"""The datasets, in the forms that other tools read."""
