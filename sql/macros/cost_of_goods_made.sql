-- Cost of goods manufactured (COGM): what was sold, and the rise in stock.
create or replace macro cost_of_goods_made(cogs, opening_inventory, closing_inventory) as
    cogs + closing_inventory - opening_inventory
