-- What the bundled sources of other markets' module prices quote, by their own notes.
with sources as (
    select * from (values
        ('d_infolink_perc', 'PERC'), ('d_infolink25', 'TOPCon'), ('d_infolink26', 'TOPCon')
    ) as sources (source_id, product)
),

markets as (
    select * from (values
        ('Europe', 'export', 'China', 'Free on board, so before freight to Europe.'),
        ('United States', 'export', 'South-East Asia', 'Free on board, so before freight and US duties.'),
        ('India', null, 'India', 'Assembled there, so any freight and duty on the parts are in the price.')
    ) as markets (region, terms, supplied_from, what_differs)
)

select 'module_price' as series, * from sources cross join markets
