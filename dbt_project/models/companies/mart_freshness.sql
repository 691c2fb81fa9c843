-- This model is built after all the marts, so it is the one that refreshes them.
-- depends_on: {{ ref('finhealth', 'class_shares') }}, {{ ref('finhealth', 'class_migration') }}
-- depends_on: {{ ref('finhealth', 'watchlist') }}, {{ ref('finhealth', 'monitoring') }}
-- depends_on: {{ ref('finhealth', 'population_risk') }}
{{ config(pre_hook='{{ finhealth.refresh_marts() }}') }}
select
    cast('{{ setting("marts") }}' as text) as marts,
    {% if setting('marts') == 'live' -%}
        now() as refreshed_at,
    {% elif is_package() -%}
        cast('{{ run_started_at }}' as timestamptz) as refreshed_at,
    {% else -%}
        (
            select min(refreshed_at) from {{ installed('stored_relations') }}
            where is_mart
        ) as refreshed_at,
    {% endif -%}
    {{ null_of('boolean') if is_package() else installed('statistics_are_stale()') }} as is_stale
