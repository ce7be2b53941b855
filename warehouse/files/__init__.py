"""Small writers of files, which know nothing of the warehouse's tables."""
