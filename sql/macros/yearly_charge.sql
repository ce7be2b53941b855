-- The levelised charge on each unit made that pays for one unit a year of capacity, before tax, where
-- new capacity gets no cheaper (Reichelstein and Sahoo, equation 20, and 19 with eta at 1).
create or replace macro yearly_charge(investment, cost_of_capital, life_years, utilisation) as
    investment / (utilisation * present_value(1 / (1 + cost_of_capital), life_years))
