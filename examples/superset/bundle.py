"""Turns dashboard.yml, datasets.yml and dashboard.css into the files that Superset imports.

It needs neither a database nor Superset.
"""

import functools
import itertools
import json
import uuid
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import yaml

Json = dict[str, Any]


def _read(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


DEFINITION: Json = yaml.safe_load(_read("dashboard.yml")) | yaml.safe_load(_read("datasets.yml"))
FORMATS = {name: form for form, names in DEFINITION["formats"].items() for name in names}
COLOURS = {word: colour for colour, words in DEFINITION["colours"].items() for word in words}
MOST_ROWS = 1000
# JIT costs our views seconds. The timeout ends a chart that is opened on its own, without its required filter.
SESSION = "-c jit=off -c statement_timeout=60s"


def cells(row: Json) -> list[Json]:
    """A row's charts and texts, which inherit its other keys, such as its height, dataset and filters."""
    shared = {key: value for key, value in row.items() if key != "charts"}
    return [{"filters": []} | shared | cell for cell in row["charts"]]


def charts_in(rows: list[Json]) -> list[Json]:
    return [cell for row in rows for cell in cells(row) if "title" in cell]


CHARTS = [chart for rows in (DEFINITION["top"], *DEFINITION["tabs"].values()) for chart in charts_in(rows)]
NUMBERS = {chart["title"]: number for number, chart in enumerate(CHARTS, 1)}


@functools.cache
def sql_of(template: str) -> str:
    return jinja2.Template(DEFINITION["macros"] + template, undefined=jinja2.StrictUndefined).render().strip()


def dataset_sql(name: str, schema: str) -> str:
    return sql_of(DEFINITION["datasets"][name]["sql"]).replace("finhealth.", f'"{schema}".')


def metrics_of(dataset: str) -> dict[str, str]:
    """The SQL of each metric, by its name."""
    templates = DEFINITION["datasets"][dataset].get("metrics", {})
    return {name: sql_of(template) for name, template in templates.items()}


def _id(schema: str, kind: str, name: str = "") -> str:
    """The same in each run, so that an import replaces the one before."""
    return str(uuid.uuid5(uuid.NAMESPACE_URL, f"finhealth-db/{schema}/{kind}/{name}"))


def _label(column: str) -> str:
    return str(DEFINITION["labels"].get(column, column.replace("_", " ").capitalize()))


def _format(name: str) -> str:
    return str(FORMATS.get(name, ",.0f"))


def _colour_rules(chart: Json) -> list[Json]:
    return [
        {"column": column, "operator": "begins with", "targetValue": word, "colorScheme": colour, "useGradient": False}
        for column in chart.get("coloured", [])
        for word, colour in COLOURS.items()
    ]


def _number(chart: Json) -> Json:
    return {
        "viz_type": "big_number_total",
        "metric": chart["metric"],
        "subtitle": chart["note"],
        "y_axis_format": _format(chart["metric"]),
        "header_font_size": 0.5,
        "subtitle_font_size": 0.2,
    }


def _table_query(chart: Json) -> Json:
    columns = chart.get("hidden", []) + chart.get("columns", [])
    order = [(name.removeprefix("-"), not name.startswith("-")) for name in chart.get("sort", [])]
    if "metrics" not in chart:
        return {"query_mode": "raw", "all_columns": columns, "order_by_cols": list(map(json.dumps, order))}
    query = {"query_mode": "aggregate", "groupby": columns, "metrics": chart["metrics"]}
    if order:
        ((metric, ascending),) = order
        query |= {"timeseries_limit_metric": metric, "order_desc": not ascending}
    return query


def _table(chart: Json) -> Json:
    columns: Json = {name: {"visible": False} for name in chart.get("hidden", [])}
    for name in chart.get("columns", []) + chart.get("metrics", []):
        in_full = _format(name).replace(".3~s", ",.0f")
        has_bars = name in chart.get("bars", [])
        columns[name] = {"d3NumberFormat": in_full, "d3SmallNumberFormat": in_full, "showCellBars": has_bars}
    return _table_query(chart) | {
        "viz_type": "table",
        "include_search": chart.get("search", False),
        "page_length": 10 if chart.get("search") else 0,
        "show_cell_bars": False,
        "color_pn": False,
        # A company's name is text, even if it looks like HTML. The tables with links escape it.
        "allow_render_html": "hidden" in chart,
        "conditional_formatting": _colour_rules(chart),
        "column_config": columns,
    }


def _grid(chart: Json) -> Json:
    return {
        "viz_type": "pivot_table_v2",
        "groupbyRows": chart.get("columns", []),
        "groupbyColumns": [chart["x"]],
        "metrics": chart["metrics"],
        "metricsLayout": "COLUMNS" if "columns" in chart else "ROWS",
        "aggregateFunction": "First",
        "valueFormat": ",.0f",
        "rowOrder": "key_a_to_z",
        "colOrder": "key_a_to_z",
        "allow_render_html": False,
        "conditional_formatting": _colour_rules(chart),
    }


def _heatmap(chart: Json) -> Json:
    return {
        "viz_type": "heatmap_v2",
        "x_axis": chart["x"],
        "groupby": chart["y"],
        "metric": chart["metric"],
        "sort_x_axis": "alpha_asc",
        "sort_y_axis": "alpha_desc",
        "linear_color_scheme": "schemeBlues",
        "y_axis_format": _format(chart["metric"]),
        "show_values": True,
        "show_legend": False,
        "show_percentage": False,
    }


def _axes(chart: Json) -> Json:
    """Columns stand in the order of their names, and bars lie in the order of their lengths."""
    has_series, as_shares = "series" in chart, chart.get("as_shares", False)
    options = {
        "viz_type": "echarts_timeseries_bar",
        "x_axis": chart["x"],
        "xAxisForceCategorical": True,
        "x_axis_sort": "name" if has_series else chart["x"],
        "x_axis_sort_asc": True,
        "groupby": [chart["series"]] if has_series else [],
        "metrics": [chart["metric"]],
        "color_scheme": "supersetColors",
        "stack": "Stack",
        "sort_series_type": "name",
        "sort_series_ascending": True,
        "show_legend": has_series,
        "show_value": not as_shares,
        "only_total": True,
        "rich_tooltip": True,
        "y_axis_format": ".0%" if as_shares else _format(chart["metric"]),
    }
    if as_shares:
        options |= {"contributionMode": "row", "y_axis_bounds": [0, 1], "truncateYAxis": True}
    if chart["kind"] == "bars":
        options |= {"orientation": "horizontal", "x_axis_sort": "sum" if has_series else chart["metric"]}
    if chart["kind"] == "lines":
        options |= {"viz_type": "echarts_timeseries_line", "stack": None, "show_value": False}
        options |= {"markerEnabled": True, "truncateYAxis": True}
    return options


KINDS = {"number": _number, "table": _table, "sentences": _table, "grid": _grid, "heatmap": _heatmap}
KINDS |= dict.fromkeys(("columns", "bars", "lines"), _axes)


def _where(given: Json) -> list[Json]:
    return [{"expressionType": "SQL", "clause": "WHERE", "sqlExpression": given["where"]}] if "where" in given else []


def _chart(chart: Json, schema: str) -> Json:
    options = KINDS[chart["kind"]](chart) | {"adhoc_filters": _where(chart), "row_limit": MOST_ROWS}
    return {
        "uuid": _id(schema, "chart", chart["title"]),
        "slice_name": chart["title"],
        "dataset_uuid": _id(schema, "dataset", chart["dataset"]),
        "viz_type": options["viz_type"],
        "params": options,
    }


def _dataset(name: str, types: Mapping[str, str], schema: str) -> Json:
    return {
        "uuid": _id(schema, "dataset", name),
        "database_uuid": _id(schema, "database"),
        "table_name": f"{schema}_{name}",
        "schema": schema,
        "sql": dataset_sql(name, schema),
        "columns": [
            {"column_name": column, "verbose_name": _label(column), "type": kind, "groupby": True, "filterable": True}
            for column, kind in types.items()
        ],
        "metrics": [
            {"metric_name": metric, "expression": expression, "d3format": _format(metric)}
            for metric, expression in metrics_of(name).items()
        ],
    }


def filter_id(name: str) -> str:
    return f"NATIVE_FILTER-{name.replace(' ', '_')}"


def _filter(name: str, given: Json, schema: str) -> Json:
    required, search = given.get("required", False), given.get("search", False)
    return {
        "id": filter_id(name),
        "name": name,
        "type": "NATIVE_FILTER",
        "filterType": "filter_select",
        "targets": [{"datasetUuid": _id(schema, "dataset", given["dataset"]), "column": {"name": given["column"]}}],
        "controlValues": {
            "enableEmptyFilter": required,
            "defaultToFirstItem": required,
            "multiSelect": not (required or search),
            "searchAllOptions": search,
            "sortAscending": not given.get("descending", False),
            "creatable": False,
            "inverseSelection": False,
        },
        "requiredFirst": required,
        "adhoc_filters": _where(given),
        "sortMetric": given.get("sort"),
        "cascadeParentIds": [],
        "defaultDataMask": {"extraFormData": {}, "filterState": {}, "ownState": {}},
        "scope": {
            "rootPath": ["ROOT_ID"],
            "excluded": [NUMBERS[chart["title"]] for chart in CHARTS if name not in chart["filters"]],
        },
    }


def _layout(schema: str) -> Json:
    nodes: Json = {"DASHBOARD_VERSION_KEY": "v2"}

    def add(kind: str, parent: Json | None, key: str = "", **meta: Any) -> Json:
        key = key or f"{kind}-{len(nodes)}"
        parents = [*parent["parents"], parent["id"]] if parent else []
        node = nodes[key] = {"id": key, "type": kind, "children": [], "parents": parents, "meta": meta}
        if parent:
            parent["children"].append(key)
        return node

    def fill(parent: Json, rows: list[Json]) -> None:
        for row in rows:
            line = add("ROW", parent, background="BACKGROUND_TRANSPARENT")
            for cell in cells(row):
                size = {"width": cell["width"], "height": cell["height"]}
                if title := cell.get("title"):
                    add(
                        "CHART", line, chartId=NUMBERS[title], uuid=_id(schema, "chart", title), sliceName=title, **size
                    )
                else:
                    add("MARKDOWN", line, code=cell["text"], **size)

    grid = add("GRID", add("ROOT", None, "ROOT_ID"), "GRID_ID")
    fill(grid, DEFINITION["top"])
    tabs = add("TABS", grid)
    for number, (name, rows) in enumerate(DEFINITION["tabs"].items(), 1):
        fill(add("TAB", tabs, f"TAB-{number}", text=name), rows)
    return nodes


def _css() -> str:
    """The style sheet calls the charts of sentences `.sentences`, but Superset marks a chart only with its title."""
    titles = [chart["title"] for chart in CHARTS if chart["kind"] == "sentences"]
    selectors = ", ".join(f'[data-test-chart-name="{title}"]' for title in titles)
    return _read("dashboard.css").replace(".sentences", f":is({selectors})")


def assets(
    uri: str, schema: str, title: str, types: Mapping[str, Mapping[str, str]], models: Sequence[str]
) -> Iterator[tuple[str, Json]]:
    """Each asset with its folder in the bundle. `types` has the type of each column of each dataset."""
    database = {
        "uuid": _id(schema, "database"),
        "database_name": f"finhealth-db ({schema})",
        "sqlalchemy_uri": uri,
        "allow_csv_upload": False,
        # No cache, or a chart could be older than the dashboard says.
        "cache_timeout": -1,
        "extra": {"engine_params": {"connect_args": {"options": SESSION}}},
    }
    yield "databases", database
    for name in DEFINITION["datasets"]:
        yield "datasets", _dataset(name, types[name], schema)
    for chart in CHARTS:
        yield "charts", _chart(chart, schema)
    metadata = {
        "native_filter_configuration": [_filter(*named, schema) for named in DEFINITION["filters"].items()],
        "color_scheme": "supersetColors",
        "label_colors": dict(zip(models, itertools.cycle(DEFINITION["model_colours"]))) | COLOURS,
        # A click on a chart would filter others by columns that they lack.
        "cross_filters_enabled": False,
    }
    dashboard = {"uuid": _id(schema, "dashboard"), "dashboard_title": title, "slug": schema, "published": True}
    yield "dashboards", dashboard | {"css": _css(), "position": _layout(schema), "metadata": metadata}
