-- The period of the given grain in which a date falls.
create or replace macro period_of(day, grain) as
    case grain
        when 'year' then strftime(day, '%Y')
        when 'half' then strftime(day, '%Y') || 'H' || (month(day) + 5) // 6
        when 'quarter' then strftime(day, '%Y') || 'Q' || quarter(day)
        else strftime(day, '%Y-%m')
    end
