-- Whether a firm item stands at a date, and is no flow over a period.
create or replace macro is_balance(item) as
    item like 'inventory%' or item like 'capacity%' or item = 'plant_size'
