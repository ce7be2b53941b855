"""From a file of any kind to sheets of text cells."""
