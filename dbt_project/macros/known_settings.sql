{#
    Each setting's default, and what else it may be. The command reads this file too, so it holds only data.
      range     the least and the greatest number
      pattern   what a text must match
      is_list   words with commas between them, or a YAML list. 'Fraud, court order' counts as fraud,court_order
      is_date   its first ten characters must be a day of the calendar
      words     what that text must be, for the message that refuses another
#}
{% macro known_settings() %}
    {% set model_names = '[a-z][a-z0-9_]*(,[a-z][a-z0-9_]*)*' %}
    {{ return({
        'statistics': {'default': 'stored', 'pattern': 'stored|frozen|live', 'words': 'stored, frozen or live'},
        'stored_scores': {'default': 'none', 'pattern': 'none|copy|history', 'words': 'none, copy or history'},
        'marts': {'default': 'live', 'pattern': 'live|stored', 'words': 'live or stored'},
        'primary_models': {
            'default': 'nbb_2011',
            'is_list': true,
            'pattern': model_names,
            'words': 'names of models with commas between them, such as nbb_2011,altman_z_prime',
        },
        'foreign_models': {
            'default': 'none',
            'is_list': true,
            'pattern': model_names,
            'words': 'none, or names of models with commas between them',
        },
        'horizon_days': {'default': 1095, 'range': [1, 99999]},
        'as_of': {
            'default': '',
            'is_date': true,
            'pattern': '([0-9]{4}-[0-9]{2}-[0-9]{2}([ T][0-9][0-9:.]* ?[A-Za-z/_]*([+-][0-9:]+)?)?)?',
            'words': 'a date, such as 2024-12-31',
        },
        'failure_events': {
            'default': 'failure,bankruptcy,judicial_administration,judicial_reorganisation',
            'is_list': true,
            'pattern': '[^,]+(,[^,]+)*',
            'words': 'events with commas between them, such as bankruptcy,liquidation',
        },
        'loss_given_default': {'default': 0.45, 'range': [0, 1]},
        'fallback_probability': {'default': 0.02, 'range': [0, 1]},
        'currency': {'default': 'EUR', 'pattern': '[A-Z]{3}', 'words': 'a code of three capitals, such as EUR'},
        'minimum_peers': {'default': 30, 'range': [0, 2000000000]},
        'minimum_capital_private': {'default': none, 'range': [0, 1000000000000000]},
        'minimum_capital_public': {'default': none, 'range': [0, 1000000000000000]},
        'minimum_population': {'default': 1000, 'range': [0, 1000000000000000]},
        'lower_percentile': {'default': 0.01, 'range': [0, 0.5]},
        'upper_percentile': {'default': 0.99, 'range': [0.5, 1]},
    }) }}
{% endmacro %}
