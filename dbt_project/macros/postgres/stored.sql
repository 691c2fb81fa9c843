{#
    Makes a model a stored one, for rows that are too costly to compute in each query. The model NAME becomes

        NAME__live      a view with the model's SQL
        NAME__stored    a table with its rows, refreshed in place
        NAME            a view of one or the other

    `kind` names the setting that chooses: statistics, stored_scores or marts. The other arguments say
        by_year, by_model, by_company   that only the years, versions or companies that changed are refreshed
        looks_back                      that a year is also computed from the year before
        study                           that it stays a view until a built model or a formula reads this study
        key                             which columns are unique together
        ignores                         models behind a branch that it filters out, whose changes need no refresh
#}
{% macro store(
    kind='statistics', by_year=false, by_model=false, by_company=false, looks_back=false, has_history=false,
    study='', key='', ignores=[]
) -%}
    {{ config(meta=dict(
        kind=kind, by_year=by_year, by_model=by_model, by_company=by_company, looks_back=looks_back,
        has_history=has_history, study=study, key=key, ignores=ignores
    )) }}
    {#- The materialisation reads the settings, so dbt must know of them while it parses. -#}
    {%- do table('settings') -%}
    {#- A study's statistic also reads the registry, so a build of new terms selects it. -#}
    {%- for name in registry_tables() if study %}{% do table(name) %}{% endfor -%}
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
        {#- Indexes are faster to make at once than to keep up. -#}
        {% set fill = create_table(stored, live) ~ enter_relation(true) ~ refresh(stored, live) %}
        {% set freeze = stop_refreshing(freeze=true) if mode == 'frozen' else '' %}
        {% do commit_sql(fill ~ indexes(stored, live) ~ freeze) %}
    {% else %}
        {% do commit_sql(widen_table(stored, live) ~ indexes(stored, live)) %}
        {% if mode == 'frozen' and not is_dry_run() %}
            {% do commit_sql(stop_refreshing(freeze=true)) %}
        {% elif not is_dry_run() %}
            {% do commit_sql(enter_relation(should_full_refresh()) ~ refresh(stored, live)) %}
        {% endif %}
    {% endif %}
    {%- set statements = [read_rows(relation, mode, stored, live)] -%}
    {%- if not is_new -%}
        {#- Version 0.1 read some statistics through this function. -#}
        {%- do statements.append('drop function if exists ' ~ live ~ '(integer, text, integer);') -%}
        {%- do statements.append('drop table ' ~ stored ~ ';') if mode == 'live' -%}
    {%- endif -%}
    {{ return(statements | join('\n')) }}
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
    {%- elif meta.study and statistics == 'stored' and meta.study not in needed_studies() -%}
        {#- As views, they would make Spark take minutes to plan the layers above them. -#}
        {{ return('stored' if dialect() == 'spark' else 'live') }}
    {%- endif -%}
    {%- set copy = 'live' if copies == 'none' else 'stored' -%}
    {{ return({'statistics': statistics, 'stored_scores': copy, 'marts': marts}[meta.kind]) }}
{% endmacro %}


{# The statements that make the empty table. A publication forbids deletes from one with no replica identity. #}
{% macro create_table(stored, live) %}
create table if not exists {{ stored }} as select * from {{ live }} with no data;
alter table {{ stored }} replica identity full;
{% endmacro %}


{# The statements that index the table. With a key, PostgreSQL can drop a join whose columns are not used. #}
{% macro indexes(stored, live) %}
    {%- set meta = config.get('meta') %}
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
