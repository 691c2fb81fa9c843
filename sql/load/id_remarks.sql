-- For each file, the first id of each kind that deserves a warning, and how many there are.
with remarks as (
    select
        source_number,
        row_number,
        remark,
        given_id,
        country,
        company_id,
        other_id
    from claims
    where remark is not null
    union all
    select
        source_number,
        row_number,
        case
            when is_belgian and company_id = 'BE' || given_id then 'prefixed'
            when is_by_number and company_id <> given_id then 'numbered'
            else 'ambiguous'
        end,
        written_id,
        'BE' as country,
        company_id,
        (array_remove(meant_ids, company_id))[1]
    from unstated
    where
        case
            when is_belgian and is_enterprise_number(given_id) then company_id <> given_id
            else is_by_number or meant_ids <> array[company_id]
        end
)

select distinct on (source_number, remark)
    *,
    count(*) over (partition by source_number, remark) as cases
from remarks
order by source_number, remark, row_number
