"""Where files come from and are kept: downloads, the inbox, the archive of originals."""
