-- A list of flags as one comma-separated text, leaving out nulls and blanks. Before DuckDB 1.5,
-- an empty list gave null.
create or replace macro join_flags(flags) as
    coalesce(array_to_string(list_filter(flags, lambda flag: flag <> ''), ', '), '')
