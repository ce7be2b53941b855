-- How a load ranks: a user's own table above a publisher's file, and that above bundled figures.
create or replace macro standing(origin, publisher_file) as
    case when origin = 'bundled' then 0 when publisher_file is not null then 1 else 2 end
