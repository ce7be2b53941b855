"""What a piece of text says: cells, numbers, periods, units, headings and tables."""
