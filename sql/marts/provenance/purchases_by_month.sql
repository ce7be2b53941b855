-- Your own orders by month, weighted by volume, against the market and the ESP on the same terms.
-- Private.
-- key: period
select * exclude (summed_by, supplier) from staging.purchase_sums where summed_by = 'month'
