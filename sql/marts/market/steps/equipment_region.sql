-- The region whose equipment costs come first: the makers', unless a user has loaded costs for the
-- region whose prices they follow.
select if(
    exists (
        from staging.observations
        where regexp_full_match(series, '((ingot|wafer|cell|module)_)?equipment_cost')
            and region = price_region
            and origin = 'user'
    ),
    price_region,
    makers_region
) as equipment_region
from staging.assumptions
