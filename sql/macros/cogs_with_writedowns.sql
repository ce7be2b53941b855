-- Cost of goods sold with the write-downs that were booked outside it. Most firms have none;
-- mart.firm_accounts flags a period that lacks them where the firm gives them for others.
create or replace macro cogs_with_writedowns(cogs, writedowns) as cogs + coalesce(writedowns, 0)
