-- The watts that a firm sold, and those over which its whole cost is spread (Reichelstein and Sahoo,
-- equation 15). Cells and wafers count at their price relative to a module's. Where the modules'
-- share of the business is known, only modules count as sold, and they are scaled up by that share
-- to carry the whole cost; a diversified firm, or one that also sells polysilicon, has no figure
-- without the share.
-- key: firm, period
-- materialized: table
with market_ratios as (
    select firm, pieces.period, product, avg(price_ratio order by piece) as price_ratio
    from (
        select *, count(*) over (partition by firm, period) as pieces_in_period
        from staging.period_pieces
    ) as pieces
    join mart.price_ratios on price_ratios.period = if(
        period_grain(piece) = 'month', period_of(period_start(piece), 'quarter'), piece
    )
    group by firm, pieces.period, product, pieces_in_period
    having count(*) = pieces_in_period
),

with_ratios as (
    select
        accounts.*,
        coalesce(cell.price_ratio, assumptions.cell_price_ratio) as cell_ratio,
        coalesce(wafer.price_ratio, assumptions.wafer_price_ratio) as wafer_ratio,
        cell.price_ratio is null as has_default_cell_ratio,
        wafer.price_ratio is null as has_default_wafer_ratio,
        shipments_module_mw - coalesce(shipments_own_projects_mw, 0) as modules_sold_mw,
        coalesce(shipments_cell_mw, 0) as cells_mw,
        coalesce(shipments_wafer_mw, 0) as wafers_mw,
        -- The combined figure includes whatever is also given on its own.
        greatest(shipments_cell_wafer_mw - cells_mw - wafers_mw, 0) as unsplit_mw,
        module_revenue_share is null and (
            coalesce(accounts.period[:4]::integer >= diversified_from, false)
            or module_cost_share is not null
            or count(*) filter (where shipments_polysilicon_t > 0) over same_year > 0
        ) as lacks_revenue_share,
        -- What a firm gives for some periods is unknown in the others, and not known to be nil.
        shipments_own_projects_mw is null and count(shipments_own_projects_mw) over same_books > 0
            as has_unknown_projects,
        shipments_cell_wafer_mw is null and (
            (shipments_cell_mw is null and count(shipments_cell_mw) over same_books > 0)
            or (shipments_wafer_mw is null and count(shipments_wafer_mw) over same_books > 0)
            or (
                coalesce(shipments_cell_mw, shipments_wafer_mw) is null
                and count(shipments_cell_wafer_mw) over same_books > 0
            )
        ) as has_unknown_components,
        diversified_from is null and count(module_revenue_share) over same_books > 0 as gives_share
    from mart.firm_accounts as accounts
    semi join staging.module_periods using (firm, period)
    join mart.firms using (firm)
    join mart.firm_assumptions as assumptions using (firm)
    left join (from market_ratios where product = 'cell') as cell using (firm, period)
    left join (from market_ratios where product = 'wafer') as wafer using (firm, period)
    window
        same_year as (partition by firm, accounts.period[:4]),
        same_books as (partition by firm, currency)
)

select
    firm,
    period,
    modules_sold_mw,
    cell_ratio as cell_price_ratio,
    wafer_ratio as wafer_price_ratio,
    lacks_revenue_share,
    case
        when lacks_revenue_share then null
        when module_revenue_share is not null then modules_sold_mw
        else modules_sold_mw
            + cell_ratio * cells_mw
            + wafer_ratio * wafers_mw
            + (cell_ratio + wafer_ratio) / 2 * unsplit_mw
    end as shipments_me_mw,
    join_flags([
        case
            when module_cost_share is not null then null
            when module_revenue_share is not null then 'shipments_scaled_by_revenue_share'
            else join_flags([
                if(has_default_cell_ratio and cells_mw + unsplit_mw > 0, 'default_cell_ratio', null),
                if(has_default_wafer_ratio and wafers_mw + unsplit_mw > 0, 'default_wafer_ratio', null),
                if(unsplit_mw > 0, 'cells_and_wafers_not_split', null),
                if(has_unknown_components and shipments_me_mw is not null, 'cells_or_wafers_unknown', null),
                if(gives_share and shipments_me_mw is not null, 'revenue_share_unknown', null)
            ])
        end,
        if(has_unknown_projects and shipments_me_mw is not null, 'own_projects_unknown', null)
    ]) as flags,
    coalesce(module_cost_share, module_revenue_share, 1) as cost_share_used,
    if(cost_share_used > 0, shipments_me_mw / cost_share_used, null) as costed_shipments_mw,
    cells_mw + wafers_mw + unsplit_mw = 0 and coalesce(module_revenue_share, 1) = 1
        as sells_only_modules
from with_ratios
