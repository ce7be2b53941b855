"""A buyer's order book: which column is which, and each line as an order."""
