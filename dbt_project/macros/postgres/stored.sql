{#
    Makes a model a stored one, for rows that are too costly to compute in each query. The model NAME becomes

        NAME__live      a view with the model's SQL
        NAME__stored    a table with its rows, refreshed in place
        NAME            a view of one or the other

    `kind` names the setting that chooses: statistics, stored_scores or marts. The other arguments say
        by_year, by_model, by_company   that only the years, versions or companies that changed are refreshed
        looks_back                      that a year is also computed from the year before
        waits_for, needed_by            that a refresh may be put off until the next `build`, or until a `model` needs
                                        it. needed_by is a pattern for the features and other words of such a model
        key                             which columns are unique together
#}
{% macro store(
    kind='statistics', by_year=false, by_model=false, by_company=false, looks_back=false, has_history=false,
    waits_for='', needed_by='', key=''
) -%}
    {{ config(meta=dict(
        kind=kind, by_year=by_year, by_model=by_model, by_company=by_company, looks_back=looks_back,
        has_history=has_history, waits_for=waits_for, needed_by=needed_by, key=key
    )) }}
    {#- The materialisation reads the settings, so dbt must know of them while it parses. -#}
    {%- do table('settings') -%}
    {#- In a package it also reads the registry, to see whether a model needs the statistic. -#}
    {%- for name in registry_tables() if waits_for == 'model' and is_package() %}{% do table(name) %}{% endfor -%}
{%- endmacro %}


{# Whether a model calls `store`. #}
{% macro is_stored(node) %}
    {{ return('by_company' in node.config.meta) }}
{% endmacro %}


{#
    Makes NAME__live and NAME__stored, and returns the statements that make NAME.
    Each step commits, so that no lock on a view is held during a refresh.
#}
{% macro store_rows(relation, query) %}
    {%- set live = relation.replace_path(schema=internal_schema(), identifier=this.identifier ~ '__live') -%}
    {%- set stored = live.replace_path(identifier=this.identifier ~ '__stored') -%}
    {%- set is_new = not columns_of(stored) -%}
    {%- set mode = 'live' if is_new and is_dry_run() else storage_mode(config.get('meta')) -%}

    {% do commit_sql(replace_view(live, query)) %}
    {% if mode == 'live' %}
        {% do commit_sql(stop_refreshing()) %}
    {% elif is_new %}
        {% set ddl = table_like(stored, live) ~ 'alter table ' ~ stored ~ ' replica identity full;\n' %}
        {% set afterwards = stop_refreshing(freeze=true) if mode == 'frozen' else '' %}
        {% do fill(ddl ~ enter_relation(true), stored, live, afterwards) %}
    {% else %}
        {% do commit_sql(widen_table(stored, live) ~ table_like(stored, live)) %}
        {% if mode == 'frozen' and not is_dry_run() %}
            {% do commit_sql(stop_refreshing(freeze=true)) %}
        {% elif not is_dry_run() %}
            {% do fill(enter_relation(should_full_refresh()), stored, live) %}
        {% endif %}
    {% endif %}
    {% set switch = read_rows(relation, mode, stored, live) %}
    {{ return(switch ~ ('drop table ' ~ stored ~ ';' if mode == 'live' and not is_new else '')) }}
{% endmacro %}


{# Refreshes the table between two texts of statements. Writers may be waiting for the first, which then commits. #}
{% macro fill(before, stored, live, after='') %}
    {%- set commits = is_told_of_companies() -%}
    {% do commit_sql(before) if commits %}
    {% do commit_sql(('' if commits else before) ~ refresh(stored, live) ~ after) %}
{% endmacro %}


{# True with --empty or --sample. The user's own models then lack rows, so nothing may be stored from them. #}
{% macro is_dry_run() %}
    {{ return(invocation_args_dict.get('empty') or invocation_args_dict.get('sample')) }}
{% endmacro %}


{# 'stored', 'frozen' or 'live', from the settings and the arguments that a model gave to `store`. #}
{% macro storage_mode(meta) %}
    {%- set statistics, copies, marts = setting('statistics'), setting('stored_scores'), setting('marts') -%}
    {%- if copies == 'history' and is_package() -%}
        {{ refuse('The history needs the tables that finhealth installs. Set stored_scores to copy.') }}
    {%- elif statistics == 'live' and (copies != 'none' or marts != 'live') -%}
        {{ refuse('Scores and marts can be stored only while the setting statistics is stored or frozen.') }}
    {%- elif meta.waits_for == 'model' and statistics == 'stored' and is_package() and not is_needed(meta) -%}
        {#- As views, they would make Spark take minutes to plan the layers above them. -#}
        {{ return('stored' if dialect() == 'spark' else 'live') }}
    {%- endif -%}
    {%- set copy = 'live' if copies == 'none' else 'stored' -%}
    {{ return({'statistics': statistics, 'stored_scores': copy, 'marts': marts}[meta.kind]) }}
{% endmacro %}


{# Whether a built model or a formula may read a statistic. On our own tables, the routine is_needed() decides. #}
{% macro is_needed(meta) %}
    {%- set words = custom_features() | map('last') | list -%}
    {%- for form in model_forms() %}{% do words.extend([form.population] + form.terms | list) %}{% endfor -%}
    {{ return(modules.re.search('\\b(' ~ meta.needed_by ~ ')\\b', words | join(' ')) is not none) }}
{% endmacro %}


{# The statements that make the empty table. With a key, PostgreSQL can drop a join whose columns are not used. #}
{% macro table_like(stored, live) %}
    {%- set meta = config.get('meta') %}
create table if not exists {{ stored }} as select * from {{ live }} with no data;
    {%- if meta.key %}
create unique index if not exists {{ stored.identifier }}_key on {{ stored }} ({{ meta.key }});
    {%- else %}{% for column in ['fiscal_year', 'company_id'] | select('in', columns_of(live)) %}
create index if not exists {{ stored.identifier }}_{{ column }}_idx on {{ stored }} ({{ column }});
    {%- endfor %}{% endif %}
{% endmacro %}


{#
    The statements that give an existing table the columns and the key of today's model.
    The rows of an earlier release, which may be frozen, get their later_keys.
#}
{% macro widen_table(stored, live) %}
    {%- set index = stored.replace_path(identifier=stored.identifier ~ '_key').include(database=false) -%}
    {%- set arguments = [text(stored), text(live), text(index), text(config.get('meta').key)] %}
{{ call_routine('widen_table', arguments, needs=['between_queries']) }}
    {%- for column, value in later_keys().items() %}
update {{ stored }} set {{ column }} = {{ value }} where {{ column }} is null;
    {%- endfor %}
{% endmacro %}
