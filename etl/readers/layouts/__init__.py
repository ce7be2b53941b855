"""The shapes of table that people make themselves."""
