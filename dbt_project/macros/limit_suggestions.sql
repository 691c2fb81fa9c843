{#
    A query for the suggested limit of each company with accounts that meets a condition on company_id.
    It is a rule of thumb, and ours: a share of tangible equity plus a share of working capital, by the final class.
    A model with other than ten classes has them scaled to ten. The sum is rounded down to a hundred.

    With tangible equity of 200,000, working capital of 50,550 and the shares 0.05 and 0.1, it suggests 15,000
#}
{% macro limit_suggestions(condition) %}
    with shares as (
        {{ shares_by_class() }}
    ),

    figures as (
        select
            amounts.filing_id,
            amounts.equity - coalesce(statements.intangible_assets, 0) - coalesce(statements.formation_expenses, 0)
                as tangible_equity,
            statements.intangible_assets is null and statements.is_complete is not true as lacks_intangibles,
            amounts.working_capital
        from (select * from {{ ref('finhealth', 'key_figures') }} where {{ condition }}) as amounts
        left join {{ ref('finhealth', 'stg_statements') }} as statements on {{ same_filing('amounts') }}
    ),

    sized as (
        select
            health.*,
            figures.tangible_equity,
            figures.working_capital,
            figures.lacks_intangibles,
            shares.equity_share,
            shares.working_capital_share,
            {{ worth_of('health.currency', as_of()) }} as worth
        from (select * from {{ ref('finhealth', 'company_health') }} where {{ condition }}) as health
        left join figures on health.filing_id = figures.filing_id
        left join shares on shares.health_class = ceil(10.0 * health.final_class / nullif(health.class_count, 0))
    ),

    judged as (
        select
            *,
            case
                when standing <> 'active' then 'standing'
                when tangible_equity <= 0 then 'no_tangible_equity'
                when equity_share is null then 'no_class'
                when tangible_equity is null then 'equity_unknown'
                when worth is null then 'no_rate'
                else 'accounts'
            end as limit_basis,
            equity_share * tangible_equity + working_capital_share * greatest(coalesce(working_capital, 0), 0) as room
        from sized
    )

    select {{ unique_on('company_id') }}
        company_id,
        company_name,
        case
            when limit_basis in ('standing', 'no_tangible_equity') then 0
            -- The speck keeps floating point from rounding a whole hundred down.
            when limit_basis = 'accounts' then 100 * floor(room * worth / 100 + 1e-9)
        end as suggested_limit,
        cast({{ text(setting('currency')) }} as {{ type_name('text') }}) as currency,
        limit_basis,
        case
            when limit_basis = 'accounts'
                then {{ reasons({
                    'stale_accounts': 'has_stale_accounts',
                    'no_intangibles': 'lacks_intangibles',
                    'no_working_capital': 'working_capital is null',
                }) }}
        end as assumed,
        closing_date,
        final_class,
        class_count,
        tangible_equity,
        working_capital,
        currency as accounts_currency,
        equity_share,
        working_capital_share
    from judged
{% endmacro %}


{#
    A query for the rows of limit_shares. A user's project that gives no such table gets those that finhealth installs.
    →  select * from "finhealth"."limit_shares" as given
#}
{% macro shares_by_class() %}
    {%- if not is_package() or locate('limit_shares') %}
        select * from {{ table('limit_shares') }} as given
    {%- else %}
        select
            health_class,
            {{ typed('equity_share', 'double') }} as equity_share,
            {{ typed('working_capital_share', 'double') }} as working_capital_share
        from (
            values
            (1, 0.05, 0.1), (2, 0.05, 0.1), (3, 0.04, 0.08), (4, 0.04, 0.08), (5, 0.03, 0.06),
            (6, 0.02, 0.04), (7, 0.01, 0.02), (8, 0, 0), (9, 0, 0), (10, 0, 0)
        ) as installed (health_class, equity_share, working_capital_share)
    {%- endif %}
{% endmacro %}
