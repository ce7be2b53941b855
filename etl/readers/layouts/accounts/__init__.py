"""The labels of a firm's table are read as items, with their sums, signs and periods."""
