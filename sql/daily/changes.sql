-- What became known since a moment, the gravest first. A company's latest filing is a move if its class differs from
-- an earlier one, under the same model. The register counts only for companies with accounts or exposures.
-- $1 is the moment, $2 a portfolio or NULL, and $3 the rows of replaced.sql, as JSON.
with owed as (
    select
        company_id,
        sum(exposure) as exposure,
        string_agg(distinct customer_id, ',') as customer_id
    from portfolio_risk
    where portfolio = coalesce($2::text, portfolio)
    group by company_id
),

news as materialized (
    select *
    from company_news
    left join owed using (company_id)
    where
        known_at between $1::timestamptz and now()
        and ($2::text is null or (exposure is not null and coalesce(portfolio, $2::text) = $2::text))
),

filings as (
    select
        *,
        lag(model) over by_date as model_before,
        lag(health_class) over by_date as class_before,
        lead(filing_id) over by_date is null as is_latest,
        arrived.filing_id is not null as is_news
    from filing_facts
    left join (select filing_id from news) as arrived using (filing_id)
    where
        company_id = any(array(
            select distinct company_id from news
            where filing_id is not null
        ))
    window by_date as (partition by company_id order by closing_date)
),

replaced as (
    select *
    from jsonb_to_recordset($3::jsonb)
        as versions (company_id text, closing_date date, model text, health_class integer, was_known boolean)
),

last_known as (
    select distinct on (company_id) * from filings
    where not is_news
    order by company_id asc, closing_date desc
),

-- A correction is compared with the class that the reader knew. Any other filing is compared with the filing before.
-- But several may have come at once, so a fall from the last known filing or from a replaced version counts too.
compared as (
    select distinct on (filings.filing_id)
        filings.*,
        case when earlier.model = filings.model then earlier.health_class end as previous_class,
        earlier.health_class is not null and filings.health_class is null as lost_class
    from filings
    left join replaced using (company_id, closing_date)
    left join last_known using (company_id)
    cross join
        lateral (
            values
            (1, replaced.model, replaced.health_class, replaced.was_known and replaced.health_class is not null),
            (2, filings.model_before, filings.class_before, false),
            (3, last_known.model, last_known.health_class, false)
        ) as earlier (place, model, health_class, was_told)
    where filings.is_news and (filings.is_latest or earlier.place = 2)
    order by
        filings.filing_id asc,
        earlier.was_told is true desc,
        (earlier.model = filings.model and earlier.health_class < filings.health_class) is true desc,
        earlier.place = 2 desc, earlier.place asc
),

judged as (
    select
        case
            when news.portfolio is not null then news.kind
            when news.filing_id is null and known.standing <> 'active' then 'standing'
            when news.filing_id is null then 'event'
            when is_latest and health_class > previous_class then 'downgrade'
            when is_latest and lost_class then 'lost_class'
            when is_latest and health_class < previous_class then 'upgrade'
            else news.kind
        end as change,
        news.company_id,
        known.company_name,
        news.happened_on,
        news.event,
        known.standing,
        filings.model,
        filings.previous_class,
        filings.health_class,
        filings.class_count,
        filings.outlook,
        filings.status,
        news.exposure,
        news.kind,
        date_trunc('second', news.known_at)::timestamp(0) as known_at,
        known.country,
        news.customer_id,
        news.portfolio,
        news.amount
    from news
    inner join (
        select * from company_standing
        where company_id = any(array(select distinct company_id from news))
    ) as known using (company_id)
    left join compared as filings using (filing_id)
    where
        news.kind <> 'register' or coalesce(known.last_closing_date, known.later_closing_date) is not null
        or news.exposure is not null
)

select * from judged
order by
    array_position(
        array[
            'standing', 'event', 'over_limit', 'overdue', 'downgrade', 'lost_class', 'upgrade', 'correction', 'filing'
        ],
        change
    ),
    amount desc nulls last,
    health_class - previous_class desc nulls last, exposure desc nulls last, happened_on desc, company_id asc
