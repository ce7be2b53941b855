-- The mark-up that income tax puts on capacity cost under straight-line depreciation
-- (Reichelstein and Sahoo, equation 3).
create or replace macro tax_factor(tax_rate, cost_of_capital, tax_life_years) as
    (1 - tax_rate * present_value(1 / (1 + cost_of_capital), tax_life_years) / tax_life_years)
    / (1 - tax_rate)
