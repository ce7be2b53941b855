-- The economically sustainable price of a unit (Reichelstein and Sahoo, equation 21).
create or replace macro sustainable_price(core, period, capacity) as core + period + capacity
