-- Module-equivalent shipments (Reichelstein and Sahoo, equation 15): cells and wafers count at their
-- price relative to a module's. Where a share of revenue is not from modules, modules are scaled up
-- by it instead; a diversified firm without that share has no figure.
with with_ratios as (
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
        coalesce(year >= diversified_from, false) and non_module_revenue_share is null
            as lacks_revenue_share
    from mart.firm_accounts as accounts
    join mart.firms using (firm)
    join mart.firm_assumptions as assumptions using (firm)
    left join mart.price_ratios as cell
        on cell.product = 'cell' and cell.period = accounts.period
    left join mart.price_ratios as wafer
        on wafer.product = 'wafer' and wafer.period = accounts.period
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
        when non_module_revenue_share is not null
            then modules_sold_mw / (1 - non_module_revenue_share)
        else modules_sold_mw
            + cell_ratio * cells_mw
            + wafer_ratio * wafers_mw
            + (cell_ratio + wafer_ratio) / 2 * unsplit_mw
    end as shipments_me_mw,
    case
        when non_module_revenue_share is not null then 'shipments_scaled_by_revenue_share'
        else join_flags([
            if(has_default_cell_ratio and cells_mw + unsplit_mw > 0, 'default_cell_ratio', null),
            if(has_default_wafer_ratio and wafers_mw + unsplit_mw > 0, 'default_wafer_ratio', null),
            if(unsplit_mw > 0, 'cells_and_wafers_not_split', null)
        ])
    end as flags
from with_ratios
