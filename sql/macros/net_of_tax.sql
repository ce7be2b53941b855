-- What a seller keeps of a price. One with no export tax on record is taken as it stands.
create or replace macro net_of_tax(price, export_tax) as price * (1 - coalesce(export_tax, 0))
