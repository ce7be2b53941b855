-- The sum of factor^t for t = 1 to years: what a stream of one a year is worth today.
create or replace macro present_value(factor, years) as
    case when factor = 1 then years else factor * (1 - pow(factor, years)) / (1 - factor) end
