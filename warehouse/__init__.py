"""The DuckDB warehouse: settings, connections, migrations, the SQL build and publishing."""
