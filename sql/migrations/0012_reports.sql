-- Firms' periodic reports, read from their PDFs.
alter table raw.firms add column stock_code varchar;
alter table raw.firms add column parent varchar;
alter table raw.firms add column product_label varchar;
alter table raw.firm_figures add column page integer;
alter table raw.firm_figures add column reported_to date;
