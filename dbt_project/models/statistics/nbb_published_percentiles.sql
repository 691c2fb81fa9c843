select
    feature,
    cast(lower_bound as {{ finhealth.double() }}) as lower_bound,
    cast(upper_bound as {{ finhealth.double() }}) as upper_bound
from (
    values
    {% for name, bounds in finhealth.nbb_published_bounds().items() -%}
        ('{{ name }}', {{ bounds[0] }}, {{ bounds[1] }}){{ ',' if not loop.last }}
    {% endfor %}
) as published (feature, lower_bound, upper_bound)
