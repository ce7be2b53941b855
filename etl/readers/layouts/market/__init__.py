"""The labels of a table of market figures are read as series and places."""
