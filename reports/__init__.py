"""The HTML and PDF report. It reads tables and fits nothing."""
