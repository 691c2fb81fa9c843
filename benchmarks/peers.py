"""What a user would write without finhealth: a COPY, a logit, and nbb_2011 in pandas and as one SELECT.

The last two read a flat table that already has every input of the score, cleaned and joined, and neither
says why a filing has no score. That favours them. The SELECT can also read the three tables that the views read.
"""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import sqlalchemy as sa
from statsmodels.discrete.discrete_model import Logit

from finhealth_db.database.target import Connection

FLAT_TABLE = """
    create table flat as
    select
        filing_id, fiscal_year, closing_date, start_date, founded_on, format = 'full' as is_full, filings.legal_form,
        total_equity_and_liabilities as total, equity, provisions, amounts_payable, current_assets, current_liabilities,
        cash_at_bank, coalesce(current_investments, 0) as current_investments, operating_result, depreciation,
        interest_expense, financial_charges, net_income, distributed_profit
    from filings join statements using (filing_id) join companies using (company_id)
    order by filing_id;
    create index on flat (fiscal_year)
"""
# The columns of `flat`, straight from the tables. Joining on the year too lets a filter on it reach both indexes.
JOINED = """(
    select
        filings.filing_id, fiscal_year, closing_date, start_date, founded_on, format = 'full' as is_full, filings.legal_form,
        total_equity_and_liabilities as total, equity, provisions, amounts_payable, current_assets, current_liabilities,
        cash_at_bank, coalesce(current_investments, 0) as current_investments, operating_result, depreciation,
        interest_expense, financial_charges, net_income, distributed_profit
    from filings
    join statements on filings.filing_id = statements.filing_id and fiscal_year = filing_year
    join companies using (company_id)
    where is_current
) as accounts"""
KEYED_TABLES = """
    create table peer_companies (like companies including all);
    create table peer_filings (like filings including all excluding generated, foreign key (company_id) references peer_companies);
    create table peer_statements (
        like statements including all, foreign key (filing_id, filing_year) references peer_filings (filing_id, fiscal_year)
    )
"""
KEYED_INSERT = ";".join(f"insert into peer_{name} table {name}" for name in ("companies", "filings", "statements"))
CLASS_LIMITS = [-6.99, -5.66, -4.88, -4.22, -3.22, -2.53, -1.93, -1.52, -1.12]
RATIOS = ["short_term_debt_ratio", "cash_to_current_assets", "gross_operating_return", "interest_burden"]
Bounds = dict[str, tuple[float, float]]


def bare_copy(connection: Connection, file: Path, schema: pa.Schema) -> None:
    """Into a typed table with no key, index or check."""
    types = {"string": "text", "int64": "integer", "date32[day]": "date", "double": "float8"}
    columns = ", ".join(f'"{column.name}" {types[str(column.type)]}' for column in schema)
    connection.execute(f"create table bare ({columns})")
    with connection.cursor().copy("copy bare from stdin (format csv, header)") as copy, file.open("rb") as source:
        while block := source.read(2**20):
            copy.write(block)


def logit(failed: np.ndarray, matrix: np.ndarray, companies: np.ndarray) -> np.ndarray:
    """With standard errors clustered by company, as ours are."""
    return Logit(failed, matrix).fit(disp=False, cov_type="cluster", cov_kwds={"groups": companies}).params


def score_in_pandas(a: pd.DataFrame, bounds: Bounds) -> pd.DataFrame:
    closing, founded = pd.to_datetime(a.closing_date), pd.to_datetime(a.founded_on)
    in_scope = (
        a.legal_form.isin(["public_limited", "private_limited", "cooperative"])
        & (a.total >= 50_000)
        & (closing - pd.to_datetime(a.start_date)).dt.days.between(357, 371)
        & (a.current_assets > 0)
        & (a.current_liabilities > 0)
        & ((a.total - a.equity - a.provisions - a.amounts_payable).abs() <= 0.001 * a.total)
    )
    raw = [
        a.current_liabilities / a.total,
        (a.cash_at_bank + a.current_investments) / a.current_assets,
        (a.operating_result + a.depreciation) / a.total,
        a.interest_expense.where(a.is_full, a.financial_charges) / a.total,
    ]
    debt, cash, returns, charges = (ratio.clip(*bounds[name]) for name, ratio in zip(RATIOS, raw, strict=True))
    debt, cash = np.log(debt + 0.05), np.log(cash + 0.05)
    past_birthday = closing.dt.month * 100 + closing.dt.day > founded.dt.month * 100 + founded.dt.day
    age = (closing.dt.year - founded.dt.year + past_birthday).clip(1)
    small, medium = a.total < 250_000, a.total.between(250_000, 5_000_000, inclusive="left")
    burns = a.net_income + a.depreciation < 0
    score = (
        -4.1932 + 1.4215 * debt - 0.6263 * cash - 2.0465 * returns - 0.4098 * np.log(age) + 8.8396 * charges
        + 1.3334 * small + 0.5963 * medium - 0.7297 * (a.distributed_profit > 0) + 0.2796 * burns
        + 0.2603 * small * cash + 1.1987 * small * returns - 0.4276 * burns * debt + 0.1760 * debt * cash
    ).where(in_scope)  # fmt: skip
    classes = pd.Series(np.searchsorted(CLASS_LIMITS, score) + 1, dtype="Int64").where(in_scope)
    return pd.DataFrame(
        {"filing_id": a.filing_id, "score": score, "probability": 1 / (1 + np.exp(-score)), "health_class": classes}
    )


def with_read_sql(engine: sa.Engine, year: int, bounds: Bounds) -> None:
    with engine.begin() as connection:
        accounts = pd.read_sql(f"select * from flat where fiscal_year = {year}", connection)
        score_in_pandas(accounts, bounds).to_sql("result", connection, index=False)


def with_copy(connection: Connection, year: int, bounds: Bounds) -> None:
    received = io.BytesIO()
    with connection.cursor().copy(
        f"copy (select * from flat where fiscal_year = {year}) to stdout (format csv, header)"
    ) as copy:
        for block in copy:
            received.write(block)
    received.seek(0)
    accounts = pd.read_csv(received, engine="pyarrow", true_values=["t"], false_values=["f"])
    connection.execute("create table result (filing_id bigint, score float8, probability float8, health_class int)")
    with connection.cursor().copy("copy result from stdin (format csv)") as copy:
        copy.write(score_in_pandas(accounts, bounds).to_csv(header=False, index=False))


def hand_written_select(year: int, bounds: Bounds, source: str = "flat") -> str:
    """`source` is the flat table, or JOINED."""

    def clip(formula: str, name: str) -> str:
        return f"least(greatest({formula}, {bounds[name][0]!r}), {bounds[name][1]!r})"

    classes = " ".join(f"when score <= {limit} then {number}" for number, limit in enumerate(CLASS_LIMITS, 1))
    return f"""
        select filing_id, score, 1 / (1 + exp(-score)) as probability, case {classes} when score is not null then 10 end
            as health_class
        from (
            select filing_id, case when in_scope then
                -4.1932 + 1.4215 * debt - 0.6263 * cash - 2.0465 * returns - 0.4098 * ln(age) + 8.8396 * charges
                + 1.3334::float8 * small + 0.5963::float8 * medium - 0.7297::float8 * pays + 0.2796::float8 * burns
                + 0.2603 * cash * small + 1.1987 * returns * small - 0.4276 * debt * burns + 0.1760 * debt * cash
            end as score
            from (
                select
                    filing_id,
                    legal_form in ('public_limited', 'private_limited', 'cooperative') and total >= 50000
                        and closing_date - start_date between 357 and 371 and current_assets > 0 and current_liabilities > 0
                        and abs(total - equity - provisions - amounts_payable) <= 0.001 * total as in_scope,
                    ln({clip("current_liabilities / total", RATIOS[0])} + 0.05) as debt,
                    ln({clip("(cash_at_bank + current_investments) / current_assets", RATIOS[1])} + 0.05) as cash,
                    {clip("(operating_result + depreciation) / total", RATIOS[2])} as returns,
                    {clip("case when is_full then interest_expense else financial_charges end / total", RATIOS[3])} as charges,
                    date_part('year', age((closing_date - 1)::timestamp, founded_on::timestamp)) + 1 as age,
                    (total < 250000)::int as small,
                    (total >= 250000 and total < 5000000)::int as medium,
                    (distributed_profit > 0)::int as pays,
                    (net_income + depreciation < 0)::int as burns
                from {source} where fiscal_year = {year}
            ) as features
            offset 0
        ) as scored
    """
