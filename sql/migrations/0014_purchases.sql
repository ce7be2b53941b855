-- A buyer's own orders, apart from every market figure.
create table raw.purchases (
    load_id integer not null,
    line integer not null,
    order_id varchar not null,
    order_number varchar,
    order_date date,
    period varchar not null,
    supplier varchar,
    price double not null,
    unit varchar not null,
    currency varchar not null,
    unit_factor double not null,
    volume double not null,
    volume_unit varchar not null,
    volume_mw double not null,
    terms_as_given varchar,
    terms varchar,
    region varchar,
    freight_per_w double,
    freight_currency varchar,
    duty_percent double,
    vat_percent double
);
comment on table raw.purchases is 'Your own orders as given. Append-only: a revision is a new row. Private.';
