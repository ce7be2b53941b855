-- What turns the US dollars of each of a firm's periods into the base year's.
select
    firm,
    pieces.period,
    if(count(*) = 1, any_value(deflators.to_real), 1 / avg(1 / deflators.to_real order by piece)) as to_real,
    bool_or(is_filled) as is_filled,
    any_value(base_year) as base_year
from staging.period_pieces as pieces
left join mart.deflators on deflators.period = piece
group by firm, pieces.period
having count(deflators.to_real) = count(*)
