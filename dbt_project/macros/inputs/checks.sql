{# Stops the build with a message for the user. #}
{% macro refuse(message) %}
    {{ exceptions.raise_compiler_error(message) }}
{% endmacro %}


{# Stops a build whose tables, models or variables are not as we need them, with the cure. #}
{% macro check_inputs() %}
    {%- do check_active_models() if is_package() -%}
    {%- if not execute %}{% do table('settings') %}{{ return('') }}{% endif -%}
    {%- do check_spelling() -%}
    {%- if not is_package() and not columns_of(installed('settings')) -%}
        {{ refuse(
            'There are no finhealth tables. Point the variable finhealth_filings at your accounts,'
            ~ ' or run `finhealth db migrate`.'
        ) }}
    {%- endif -%}
    {%- set stored = read_table('model_versions', 'distinct model') | map('first') | list -%}
    {%- for name in primary_models() + foreign_models() if stored and name not in stored and name != 'nbb_2011' -%}
        {%- set list = 'primary_models' if name in primary_models() else 'foreign_models' -%}
        {{ refuse('The setting ' ~ list ~ ' names ' ~ name ~ '. Choose from ' ~ stored | join(', ')) }}
    {%- endfor -%}
    {%- for name in input_columns() if is_package() and not var.has_var('finhealth_parquet') -%}
        {%- if var('finhealth_' ~ name ~ '_columns', none) and not var.has_var('finhealth_' ~ name) -%}
            {{ refuse(
                'finhealth_' ~ name ~ '_columns maps a table that is not given. Name it in finhealth_' ~ name
                ~ ', or map these columns in finhealth_filings_columns.'
            ) }}
        {%- endif -%}
    {%- endfor -%}
{% endmacro %}


{# Refuses a name in finhealth_active_models that is no model, and two versions of one model. #}
{% macro check_active_models() %}
    {%- set columns = "model, concat(model, '@', model_version)" -%}
    {%- set versions = read_table('model_versions', columns, "origin <> 'specification'") -%}
    {%- set models = versions | map('first') | unique | list -%}
    {%- set wanted, chosen = var('finhealth_active_models', none) or [], {} -%}
    {%- for name in ([wanted] if wanted is string else wanted) if versions -%}
        {%- set first = chosen.setdefault(name.split('@')[0], name) -%}
        {%- if name not in models and name not in versions | map('last') -%}
            {{ refuse('finhealth_active_models names ' ~ name ~ '. Choose from ' ~ models | join(', ')) }}
        {%- elif first != name -%}
            {{ refuse('finhealth_active_models names ' ~ first ~ ' and ' ~ name ~ '. Keep one version.') }}
        {%- endif -%}
    {%- endfor -%}
{% endmacro %}


{#
    Refuses a misspelt variable. dbt does not list a project's variables, so we ask for each of ours with a slip in it:
    a letter left out or doubled, two letters swapped, or an s added.
    Those of --vars are listed, so any other finhealth_ name there gets a warning.
#}
{% macro check_spelling() %}
    {%- set names = known_settings() | list + [
        'parquet', 'schema', 'internal_schema', 'active_models', 'blank_is_nil', 'exported_seeds', 'longest_view',
        'lock_wait', 'warn_after_days', 'error_after_days', 'scripted',
    ] -%}
    {%- for name in input_columns() %}{% do names.extend([name, name ~ '_columns']) %}{% endfor -%}
    {%- for name in names -%}
        {%- set slips = [name ~ 's'] -%}
        {%- for at in range(name | length) -%}
            {%- set before, letter, after = name[:at], name[at], name[at + 1:] -%}
            {%- do slips.extend([before ~ after, before ~ letter * 2 ~ after]) -%}
            {%- do slips.append(before ~ after[:1] ~ letter ~ after[1:]) -%}
        {%- endfor -%}
        {%- for slip in slips if var.has_var('finhealth_' ~ slip) and slip not in names -%}
            {{ refuse('There is no variable finhealth_' ~ slip ~ '. Write finhealth_' ~ name ~ '.') }}
        {%- endfor -%}
    {%- endfor -%}
    {%- for name in invocation_args_dict.get('vars') or {} if name[:10] == 'finhealth_' and name[10:] not in names -%}
        {%- do exceptions.warn(
            'finhealth does not read the variable ' ~ name ~ '. Its variables end in '
            ~ names | reject('in', input_columns()) | join(', ')
        ) -%}
    {%- endfor -%}
{% endmacro %}


{#
    Refuses a materialisation that would do harm. A setting at the top of a user's `models:` wins over a package's own.
    dbt's view would then drop the views above ours, and frozen bounds would move.
    A mart that the user makes a table does neither.
#}
{% macro check_materialization(node) %}
    {%- set kind, meta = node.config.materialized, node.config.meta -%}
    {%- if kind in ('view', 'ephemeral') or kind != 'stable_view' and meta.get('kind') == 'statistics' -%}
        {{ refuse(
            'Your dbt_project.yml gives the finhealth model ' ~ node.name ~ ' `+materialized: ' ~ kind ~ '`,'
            ~ ' which would move frozen scores and drop your views on ours. Add the last two of these lines to it:\n\n'
            ~ 'models:\n  finhealth:\n    +materialized: stable_view\n'
        ) }}
    {%- endif -%}
{% endmacro %}
