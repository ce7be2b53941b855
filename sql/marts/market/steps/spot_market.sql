-- The market whose monthly module price leads the report: the settings' own, else the makers', else
-- the one with the latest price. It has no row if there is no such price.
select region
from mart.prices
cross join staging.assumptions
where series = 'module_price' and grain = 'month' and value_usd > 0
order by region <> price_region, region <> makers_region, period desc, region
limit 1
