{# The broad sector of a NACE code. These divisions are the same in Rev. 2 and Rev. 2.1. #}
{% macro sector(nace) -%}
    case
        {%- for last_division, name in [
            ('03', 'agriculture'), ('09', 'mining'), ('33', 'manufacturing'), ('39', 'utilities'), ('43', 'construction'),
            ('47', 'trade'), ('53', 'transport'), ('56', 'hotels_restaurants'), ('63', 'information'), ('66', 'finance'),
            ('68', 'real_estate'), ('82', 'business_services'), ('99', 'other_services'),
        ] %}
        when substr({{ nace }}, 1, 2) <= '{{ last_division }}' then '{{ name }}'
        {%- endfor %}
    end
{%- endmacro %}
