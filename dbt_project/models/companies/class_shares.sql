{% do store('marts', by_year=true) %}
select
    facts.fiscal_year,
    members.dimension,
    coalesce(members.member, 'unknown') as member,
    facts.health_class,
    count(*) as filings,
    cast(count(*) / sum(count(*)) over peers as float8) as share,
    sum(count(*)) over peers < {{ setting('minimum_peers') }} as is_small_group,
    facts.model,
    facts.outlook,
    {{ peer_country('facts') }} as country
from {{ ref('finhealth', 'filing_facts') }} as facts
cross join
    lateral (
        values
        ('all', 'all'),
        ('sector', facts.sector),
        ('size', cast(facts.size_class as text)),
        ('region', facts.region)
    ) as members (dimension, member)
where facts.health_class is not null
group by
    facts.model, facts.fiscal_year, {{ peer_country('facts') }}, members.dimension, members.member,
    facts.health_class, facts.outlook
window peers as (
    partition by facts.model, facts.fiscal_year, {{ peer_country('facts') }}, members.dimension, members.member
)
