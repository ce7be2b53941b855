-- Your own orders by supplier, weighted by volume, each against the market and the ESP of its own
-- month on the same terms. Private.
-- key: supplier
select * exclude (summed_by, period) replace (coalesce(supplier, '(not named)') as supplier)
from staging.purchase_sums
where summed_by = 'supplier'
