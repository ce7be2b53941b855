"""The pages of a PDF as rows, tables and printed numbers."""
