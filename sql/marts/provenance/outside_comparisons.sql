-- Our ASP, cost and ESP beside what others stated, like for like: a stated cost includes depreciation,
-- so ours does here. Where we lack the stated period, ours is that of the year around it.
-- key: subject, measure, made_in?, period, definition?, source_id
-- materialized: table
with ours as (
    select 'stated_asp' as measure, firm as subject, period, period_name, asp_usd_per_w as value
    from mart.firm_costs
    union all
    select 'stated_cost', firm, period, period_name, core_cost_usd_per_w + depreciation_usd_per_w
    from mart.firm_costs
    union all
    select 'minimum_sustainable_price', null, period, period, esp_usd_per_w from mart.asp_vs_esp
    union all
    select 'minimum_module_cost', null, period, period, min(core_cost_usd_per_w + depreciation_usd_per_w)
    from staging.industry_firms
    where grain = 'year'
    group by period
    union all
    select 'stated_polysilicon_asp', firm, period, period_name, asp_usd_per_kg
    from mart.polysilicon_costs
    union all
    select 'stated_polysilicon_cost', firm, period, period_name, core_cost_usd_per_kg + depreciation_usd_per_kg
    from mart.polysilicon_costs
    union all
    select 'stated_polysilicon_cash_cost', firm, period, period_name, core_cost_usd_per_kg
    from mart.polysilicon_costs
),

measures as (
    select * from (values
        ('stated_asp', 'USD/W', 'ASP',
            'Ours is the revenue booked to modules over all modules shipped. It runs low where some are sold inside kits or systems, whose revenue is booked elsewhere.'),
        ('stated_cost', 'USD/W', 'Core cost and depreciation',
            'Makers state the cost of what they make in-house, often in China alone. Ours is all that was sold, with bought-in cells and wafers, plants abroad, duties, warranties and write-downs.'),
        ('minimum_sustainable_price', 'USD/W', 'Industry ESP',
            'Theirs is an engineering model of one new plant, with its own margin. Ours is from the accounts of whole firms.'),
        ('minimum_module_cost', 'USD/W', 'Lowest core cost and depreciation',
            'Theirs is the best plant and product at that date''s input prices, and its treatment of VAT and depreciation is not known. Ours is the cheapest whole firm.'),
        ('stated_polysilicon_asp', 'USD/kg', 'Polysilicon ASP',
            'Ours is all of the firm''s revenue over the polysilicon that it sold.'),
        ('stated_polysilicon_cost', 'USD/kg', 'Polysilicon core cost and depreciation',
            'Theirs is the cost of production as the maker counts it. Ours is worked back from cost of sales and inventory, and holds any write-downs.'),
        ('stated_polysilicon_cash_cost', 'USD/kg', 'Polysilicon core cost',
            'Theirs leaves out the depreciation that the maker counts in production, and share-based pay. Ours leaves out all of the firm''s depreciation, and holds any write-downs.')
    ) as measures (measure, unit, our_measure, usual_cause)
)

select
    stated.subject,
    stated.measure,
    stated.period,
    definition,
    if(measures.unit = 'USD/W', value_usd, null) as stated_usd_per_w,
    our_measure,
    ours.period_name as our_period,
    if(measures.unit = 'USD/W', ours.value, null) as our_usd_per_w,
    ours.value / value_usd - 1 as difference,
    ours.period = stated.period as is_same_period,
    usual_cause,
    source_id,
    measures.unit,
    value_usd as stated_usd,
    ours.value as our_usd,
    made_in
from mart.outside_figures as stated
join measures using (measure)
left join ours
    on ours.measure = stated.measure
    and coalesce(ours.subject, stated.subject) = stated.subject
    and ours.period in (stated.period, stated.period[:4])
qualify period_months(ours.period) is not distinct from min(period_months(ours.period))
    over (partition by stated.subject, stated.measure, stated.period)
