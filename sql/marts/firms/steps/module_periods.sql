-- The periods of the firms that make modules. Every module mart starts from these.
select * from mart.firm_periods
semi join (from mart.firms where technology <> 'polysilicon') using (firm)
