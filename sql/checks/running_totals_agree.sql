-- A quarter that running totals make negative is not used, and one that is stated should match them.
-- severity: warning
select format('{} {}: {} would be negative, as {}. The quarter is left out.', firm, period, item, filed_as)
    as problem
from staging.quarters_from_totals
where not is_possible
union all
select format(
    '{} {}: {} is stated as {:.6g}, but {} is {:.6g}. One of them may have been restated.',
    firm, period, item, stated.value, worked_out.filed_as, worked_out.value
)
from staging.quarters_from_totals as worked_out
join staging.stated_figures as stated using (firm, period, item, unit)
where stated.reported_to is not null and abs(stated.value - worked_out.value) > 0.001 * abs(stated.value)
