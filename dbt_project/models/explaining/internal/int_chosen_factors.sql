-- The factors under the models in use, where chosen_model is '', and under each version by itself.
{% set columns = built_columns('int_factors') | join(', ') %}
select
    {{ typed("''", 'text') }} as chosen_model,
    0 as chosen_version,
    {{ columns }}
from {{ ref('finhealth', 'int_primary_factors') }}
union all
select
    model as chosen_model,
    model_version as chosen_version,
    {{ columns }}
from {{ ref('finhealth', 'int_factors') }}
