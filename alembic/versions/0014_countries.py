"""Gives companies a country, and fills it from the extra columns that hold one."""

import json

import sqlalchemy as sa
from alembic import op

from finhealth_db.schema.countries import COUNTRY_COLUMNS, DOUBTFUL_COLUMN, are_countries, country_code

revision = "0014"
down_revision = "0013"

NATIONAL_NUMBER = """ltrim(translate(substring(
    upper(substr(company_id, case when upper(left(company_id, 2)) = country then 3 else 1 end)),
    '^[-. ]?([0-9]{5,}|([0-9][-. ]?){7,}(?<![.])[0-9]|[A-Z]{2}[0-9]{6}|[A-Z][0-9]{7}[0-9A-Z])([.]0)?$'
), '-. ', ''), '0')"""

# A table of companies was newer than any filing, so its rows have no date and sort first.
WRITTEN = """
    create temporary table written_countries on commit drop as
    select company_id, closing_date, key as name, place, extras ->> key as written
    from (
        select company_id, null as closing_date, extras from companies
        union all
        select company_id, closing_date, extras from filing_extras
    ) as described
    join unnest(cast(:names as text[])) with ordinality as names (key, place) on extras ? key
    where extras ?| cast(:names as text[]) and jsonb_typeof(extras -> key) = 'string'
"""
KNOWN = """
    create temporary table known_countries on commit drop as
    select written_countries.*, code from written_countries
    join jsonb_to_recordset(cast(:codes as jsonb)) as codes (name text, written text, code text) using (name, written)
"""
# The load that stated a country is the last one before which the row did not have that text.
FILL = """
    analyze known_countries;
    alter table companies disable trigger user;
    update companies set country = code
    from (
        select distinct on (company_id) company_id, code from known_countries
        order by company_id, closing_date desc nulls first, place
    ) as newest
    where companies.company_id = newest.company_id;
    alter table companies enable trigger user;

    insert into stated_countries (company_id, load_id, given_id, country)
    select distinct on (company_id, load_id) company_id, load_id, company_id, code
    from (
        select company_id, closing_date, place, code, max(load_id) as load_id
        from known_countries
        join load_changes on key = case when closing_date is null then jsonb_build_array(company_id)
            else jsonb_build_array(company_id, closing_date) end
        join loads using (load_id)
        where relation in ('companies', 'filing_extras') and before -> 'extras' ->> name is distinct from written
        group by company_id, closing_date, place, code
    ) as stated
    order by company_id, load_id, closing_date desc nulls first, place;

    insert into year_changes (fiscal_year)
    select distinct fiscal_year from filings join companies using (company_id) where country is not null
"""


def upgrade() -> None:
    comment = "ISO 3166 alpha-2. NULL if no source states it, which counts as Belgium."
    op.add_column("companies", sa.Column("country", sa.Text, comment=comment))
    op.create_check_constraint("country_is_a_code", "companies", "country ~ '^[A-Z]{2}$'")
    op.create_table(
        "stated_countries",
        sa.Column(
            "company_id",
            sa.Text,
            sa.ForeignKey("companies.company_id", ondelete="cascade", onupdate="cascade"),
            primary_key=True,
            comment="The company.",
        ),
        sa.Column(
            "load_id",
            sa.BigInteger,
            sa.ForeignKey("loads.load_id", ondelete="cascade"),
            primary_key=True,
            comment="The load.",
        ),
        sa.Column("given_id", sa.Text, primary_key=True, comment="The id under which the load gave the company."),
        sa.Column("country", sa.Text, nullable=False, comment="The country that it stated."),
        comment="Which loads stated a company's country, and under which ids.",
    )
    # A script of the migrations is for an empty database.
    if not op.get_context().as_sql:
        _fill_countries(op.get_bind())
    op.create_index("stated_countries_load_id_idx", "stated_countries", ["load_id"])
    op.create_index(
        "stated_countries_given_id_idx", "stated_countries", ["given_id"], postgresql_where="given_id <> company_id"
    )
    op.execute(f"create index companies_national_number_idx on companies ({NATIONAL_NUMBER}) where country is not null")


def _fill_countries(connection: sa.Connection) -> None:
    connection.execute(sa.text(WRITTEN), {"names": list(COUNTRY_COLUMNS)})
    texts = connection.execute(sa.text("select distinct name, written from written_countries")).all()
    is_trusted = are_countries([written for name, written in texts if name == DOUBTFUL_COLUMN])
    codes = [
        {"name": name, "written": written, "code": code}
        for name, written in texts
        if (code := country_code(written)) and (is_trusted or name != DOUBTFUL_COLUMN)
    ]
    if codes:
        connection.execute(sa.text(KNOWN), {"codes": json.dumps(codes)})
        connection.execute(sa.text(FILL))
