-- The companies whose name has every word of a text, or whose id contains it, whatever the case and accents.
-- The text is folded by the same rule as the names, as the row with no id. Only a name that is not ASCII needs the
-- slow steps. The collation C keeps the dot on a lower-case I, which a Turkish one would not.
-- $1 is the text, and $2 the same as an id.
with folded as not materialized (
    select
        company_id,
        company_name,
        translate(lower(case
            when octet_length(company_name) = length(company_name) then company_name
            else
                replace(replace(replace(translate(
                    lower(regexp_replace(pg_catalog.normalize(company_name, 'NFKD'), '[\u0300-\u036f]', '', 'g')),
                    'ØøŁłĐđıÆŒ’', 'oollddiæœ'''
                ), 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe')
        end collate "C"), '-,/.''"()', '   ') as plain
    from (
        select
            company_id,
            company_name
        from company_details
        union all
        select
            null,
            $1::text
    ) as names
),

wanted as materialized (
    select
        trim(plain) as plain,
        array_remove(string_to_array(plain, ' '), '') as words
    from folded
    where company_id is null
),

patterns as (
    select '%' || regexp_replace(word, '([%_\\])', '\\\1', 'g') || '%' as pattern
    from wanted cross join unnest(words) as word
),

matched as (
    select
        company_id,
        company_name,
        plain,
        coalesce(plain like all(array(select pattern from patterns)), false) as is_in_name,
        strpos(lower(company_id collate "C"), lower($2::text collate "C")) > 0 as is_in_id
    from folded
    where company_id is not null
)

select
    company_id,
    company_name,
    coalesce(array_remove(string_to_array(plain, ' '), '') = (select words from wanted), false) as is_whole_name,
    is_in_name
from matched
where is_in_name or is_in_id
order by
    lower(company_id collate "C") = lower($2::text collate "C") desc,
    is_whole_name desc,
    starts_with(plain, (select plain from wanted)) desc nulls last,
    plain asc,
    company_id asc
