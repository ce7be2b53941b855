"""The DuckDB warehouse and the home folder around it.

The modules here are what every part needs: the home, connections, queries and errors. Each folder
builds on those before it: `files`, `settings`, `schema`, `history`, `publish`, `exports`,
`scheduling`.
"""
