"""One chart a file: rows in, inline SVG out."""
