-- Each firm's price less its sustainable price.
select firm, period, asp_usd_per_w - esp_usd_per_w as margin_usd_per_w from mart.firm_costs
