{# The buckets of days past due, the youngest first. Each has its last day, and the column that holds its amount. #}
{% macro buckets() %}
    {{ return({
        'not_due': {'last_day': 0, 'column': 'not_due'},
        '1_30': {'last_day': 30, 'column': 'overdue_1_30'},
        '31_60': {'last_day': 60, 'column': 'overdue_31_60'},
        '61_90': {'last_day': 90, 'column': 'overdue_61_90'},
        'over_90': {'last_day': none, 'column': 'overdue_over_90'},
    }) }}
{% endmacro %}


{#
    What one unit of a currency is worth on a day, in the currency of the setting. NULL if a rate is missing.
    Give both as qualified columns. sql/load/ledger/rates.sql has the same rule, since a load needs no views.

    With 7.46 kroner to the euro, worth_of("'DKK'", 'day') is 1 / 7.46
#}
{% macro worth_of(currency, day) -%}
    {%- set own = text(setting('currency')) -%}
    case
        when {{ currency }} = {{ own }} then 1
        else {{ per_euro(own, day) }} / {{ per_euro(currency, day) }}
    end
{%- endmacro %}


{#
    The last rate on or before a day, else the one in exchange_rates, which has no date.
    per_euro("'DKK'", 'day')  →  case when 'DKK' = 'EUR' then 1 else coalesce((select ... limit 1), (select ...)) end
#}
{% macro per_euro(currency, day) -%}
    case
        when {{ currency }} = 'EUR' then cast(1 as {{ double() }})
        else nullif(coalesce(
            (
                select dated.per_euro from {{ table('dated_rates') }} as dated
                where dated.currency = {{ currency }} and dated.rate_date <= {{ day }}
                order by dated.rate_date desc limit 1
            ),
            (
                select max(undated.per_euro) from {{ table('exchange_rates') }} as undated
                where undated.currency = {{ currency }}
            )
        ), 0)
    end
{%- endmacro %}


{# Whether the row's company_id has an exposure: company_id = any(array(select owed.company_id from ...)) #}
{% macro is_debtor() -%}
    {{ is_among('company_id', 'select owed.company_id from ' ~ ref('finhealth', 'int_exposures') ~ ' as owed') }}
{%- endmacro %}
