-- What a unit costs to make. Depreciation is left out, since capacity cost takes its place.
create or replace macro core_cost(cogm, depreciation, units_made) as
    (cogm - depreciation) / units_made
