-- The head of each firm's group, whose accounts hold the firm's own. A firm that is named by another's
-- stock code is that firm again, as a user loaded it, and so ranks first; then the head; then the rest.
with links as (
    select firms.firm, coalesce(listed.firm, firms.parent, firms.firm) as above,
        listed.firm is not null as is_alias
    from mart.firms
    left join mart.firms as listed on listed.stock_code = firms.firm and listed.firm <> firms.firm
    qualify row_number() over (partition by firms.firm order by listed.firm) = 1
)

select
    links.firm,
    coalesce(next.above, links.above) as head,
    case when links.is_alias then 1 when links.firm = head then 2 else 3 end as rank_in_group
from links
left join links as next on next.firm = links.above
