"""The command and dbt accept the same values of a setting."""

import json
import sys
from unittest.mock import patch

import pytest
import warm_dbt
from helpers import ROOT

from finhealth_db import FinhealthError
from finhealth_db.database.known_settings import checked

with patch.object(sys, "path", [str(ROOT / "tests/promises"), *sys.path]):
    import dbt_inline

# A release accepted each of these, as a setting or as a variable.
ALLOWED = {
    "minimum_peers": ["0", "30", "30.0", "999999999"],
    "minimum_population": ["0", "1e9"],
    "minimum_capital_private": ["0", "125000.50", "999999999999"],
    "loss_given_default": ["0", "1", "1.0", ".45", "0.3333333333"],
    "lower_percentile": ["0", "0.5", "1e-2"],
    "upper_percentile": ["0.5", "1.00"],
    "horizon_days": ["1", "9999", "36500"],
    "as_of": ["2024-02-29", "9999-12-31", "2024-12-31 23:59:59.5+01:00", "2024-12-31T06:00Z", "2024-12-31 06:00 CET"],
    "failure_events": ["bankruptcy", "chapter-11,faillite_déclarée"],
    "primary_models": ["nbb_2011,altman_z"],
    "foreign_models": ["none"],
    "currency": ["USD"],
    "statistics": ["frozen"],
}
REFUSED = {
    "minimum_peers": ["-1", "many", "nan", "inf", "3000000000"],
    "loss_given_default": ["45", "0,45", "45%"],
    "lower_percentile": ["0.51"],
    "upper_percentile": ["0.49", "99"],
    "horizon_days": ["0", "3 years"],
    "as_of": ["soon", "2023-02-29", "2024-13-01", "2024-04-00", "0000-01-01", "20241231", "2024-12-31 or so"],
    "failure_events": ["bankruptcy,,liquidation"],
    "primary_models": ["mine@2", "mine;other"],
    "currency": ["usd", "EURO"],
    "marts": ["frozen"],
}


def pairs(values):
    return [[name, text] for name, texts in values.items() for text in texts]


def test_the_command_follows_the_rules():
    for name, text in pairs(ALLOWED):
        assert checked(name, text) == text
    for name, text in pairs(REFUSED):
        with pytest.raises(FinhealthError, match=f"The setting {name} can't be .* Give [a-z]"):
            checked(name, text)
    assert checked("failure_events", "Bankruptcy, court order") == "bankruptcy,court_order"
    assert checked("primary_models", ["mine", "altman_z"]) == "mine,altman_z"


def test_dbt_follows_the_same_rules(db):
    jinja = """
        {%- set allowed = [] -%}
        {%- for name, text in var('tried') if finhealth.is_allowed(finhealth.known_settings()[name], text) -%}
            {%- do allowed.append([name, text]) -%}
        {%- endfor -%}
        {{ tojson([allowed, finhealth.setting('failure_events')]) }}
    """
    variables = {"tried": pairs(ALLOWED) + pairs(REFUSED), "finhealth_failure_events": "Bankruptcy, court order"}
    found = json.loads(dbt_inline.render(ROOT / "dbt_project", db.url, jinja, variables, warm_dbt.run))
    assert found == [pairs(ALLOWED), "bankruptcy,court_order"]
