"""What is in a warehouse: migrations, the build of the SQL files, checks, and the catalogue."""
