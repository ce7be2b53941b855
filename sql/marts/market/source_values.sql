-- Each source's latest value for each market figure, side by side and ranked: first the sources that
-- the settings name, then a user's own tables, publishers' files and bundled figures, newest first.
-- key: series, region, period, source_id
select * from staging.source_values
