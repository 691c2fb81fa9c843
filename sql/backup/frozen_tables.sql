-- Frozen statistics can't be computed again, so a backup holds them. The copies of scores can, and so can the marts:
-- those are still refreshed.
select relname
from pg_class
where
    relnamespace = to_regnamespace(quote_ident($1)) and relkind = 'r'
    and relname ~ '__stored$' and relname !~ '^stored_'
    and relname not in (select relation || '__stored' from stored_relations)
    and exists (
        select from settings
        where name = 'statistics' and value = 'frozen'
    )
order by relname
