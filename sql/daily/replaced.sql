-- The classes of some companies' filings, as JSON, and whether each was known before a moment.
-- $1 is the moment, and $2 the companies.
select
    coalesce(jsonb_agg(jsonb_build_object(
        'company_id', facts.company_id,
        'closing_date', facts.closing_date,
        'model', facts.model,
        'health_class', facts.health_class,
        'was_known', coalesce(news.known_at < $1::timestamptz, true)
    )), '[]')::text as filings
from filing_facts as facts
inner join company_news as news using (filing_id)
where facts.company_id = any($2::text[]) and news.company_id = any($2::text[])
