-- A list of flags as one comma-separated text, leaving out nulls and blanks.
create or replace macro join_flags(flags) as
    array_to_string(list_filter(flags, lambda flag: flag <> ''), ', ')
