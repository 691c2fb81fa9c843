-- What became known since a moment, the gravest first. A company's latest filing is a move if its class differs from
-- that of its filing before, under the same model. The register counts only for companies with accounts or exposures.
-- $1 is the moment, and $2 a portfolio or NULL.
with owed as (
    select
        company_id,
        sum(exposure) as exposure
    from portfolio_risk
    where portfolio = coalesce($2::text, portfolio)
    group by company_id
),

news as materialized (
    select *
    from company_news
    left join owed using (company_id)
    where known_at between $1::timestamptz and now() and ($2::text is null or exposure is not null)
),

filings as (
    select
        *,
        case when lag(model) over by_date = model then lag(health_class) over by_date end as previous_class,
        lag(health_class) over by_date is not null and health_class is null as lost_class,
        lead(filing_id) over by_date is null as is_latest
    from filing_facts
    where
        company_id = any(array(
            select distinct company_id from news
            where filing_id is not null
        ))
    window by_date as (partition by company_id order by closing_date)
),

judged as (
    select
        case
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
        news.known_at::timestamp(0) as known_at,
        known.country
    from news
    inner join (
        select * from company_standing
        where company_id = any(array(select distinct company_id from news))
    ) as known using (company_id)
    left join filings using (filing_id)
    where news.kind <> 'register' or coalesce(known.last_closing_date, known.later_closing_date) is not null
        or news.exposure is not null
)

select * from judged
order by
    array_position(array['standing', 'event', 'downgrade', 'lost_class', 'upgrade', 'correction', 'filing'], change),
    health_class - previous_class desc nulls last, exposure desc nulls last, happened_on desc, company_id asc
