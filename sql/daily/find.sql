-- The companies whose name has every word of a text, or whose id contains it, whatever the case and accents.
-- The text is folded by the same rule as the names, as the row with no id. Only a name that is not ASCII needs the
-- slow steps.
with folded as not materialized (
    select
        company_id,
        company_name,
        translate(lower(case
            when octet_length(company_name) = length(company_name) then company_name
            else
                replace(replace(replace(translate(
                    lower(regexp_replace(normalize(company_name, nfkd), '[\u0300-\u036f]', '', 'g')),
                    'ØøŁłĐđıÆŒ’', 'oollddiæœ'''
                ), 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe')
        end), '-,/.''"()', '   ') as plain
    from (
        select
            company_id,
            company_name
        from company_details
        union all
        select
            null,
            %(text)s::text
    ) as names
),

wanted as materialized (
    select
        trim(plain) as plain,
        array_remove(string_to_array(plain, ' '), '') as words
    from folded
    where company_id is null
),

patterns as materialized (
    select array(
        select chr(37) || regexp_replace(word, '([\x25_\\])', '\\\1', 'g') || chr(37) from wanted, unnest(words) as word
    ) as patterns
),

matched as (
    select
        company_id,
        company_name,
        plain,
        coalesce(plain like all((select patterns from patterns)::text[]), false) as is_in_name,
        strpos(lower(company_id), lower(%(id)s::text)) > 0 as is_in_id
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
    lower(company_id) = lower(%(id)s::text) desc,
    is_whole_name desc,
    starts_with(plain, (select plain from wanted)) desc nulls last,
    plain asc,
    company_id asc
