-- A misspelt firm in the settings would otherwise change nothing, without a word.
-- severity: warning
select format('The settings name {}, which is not the code or name of any firm.', named) as problem
from (select unnest(json_keys(firms) || excluded_firms) as named from staging.assumptions)
where named not in (select unnest([firm, name]) from mart.firms)
