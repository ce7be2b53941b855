-- The weighted mean of the values that are not null. It adds in the order of size, so that its last
-- bit does not depend on the order of the rows, as that of DuckDB's weighted_avg does.
create or replace macro weighted_mean(value, weight) as
    sum(value * weight order by value * weight) / sum(if(value is null, 0, weight) order by weight, value)
