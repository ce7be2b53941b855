-- The loads that count, ranked by their standing, then the newer above the older.
-- An upgrade replaces a bundled file whole, so a figure that it drops is gone.
with live as (
    select * from meta.loads
    where withdrawn_at is null
    qualify origin = 'user' or load_id = max(load_id) over (partition by origin, file_name)
)

select
    load_id,
    origin,
    file_name,
    row_number() over (order by standing(origin, publisher_file), load_id) as precedence,
    loaded_at,
    standing(origin, publisher_file) = 2 as is_own
from live
