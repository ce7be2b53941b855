"""From a table to figures: people's layouts, publishers' files, price records and curves."""
