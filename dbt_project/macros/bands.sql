{#
    The bands of Lykke et al. (2004), for staff that is rounded (ours). `nobody` names the band for no staff.
    staff_band('employees', nobody='0')  →  case when employees < 0.5 then '0' when employees < 1.5 then '1' ... end
#}
{% macro staff_band(employees, nobody) -%}
    case
        when {{ employees }} < 0.5 then '{{ nobody }}'
        when {{ employees }} < 1.5 then '1'
        when {{ employees }} < 10.5 then '2-10'
        when {{ employees }} < 20.5 then '11-20'
        when {{ employees }} < 100.5 then '21-100'
        when {{ employees }} >= 100.5 then 'over_100'
    end
{%- endmacro %}


{#
    The classes of age of Vivet (2011).
    age_class('age')  →  case when age <= 5 then 1 when age <= 10 then 2 else 3 end
#}
{% macro age_class(age) -%}
    case when {{ age }} <= 5 then 1 when {{ age }} <= 10 then 2 else 3 end
{%- endmacro %}
