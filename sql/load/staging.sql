-- Every file of a load is copied into these first, so that all is stored by a few set-based statements.
-- Temporary tables come first from here on, so that a user's table of the same name is never taken for one.
select set_config('search_path', 'pg_temp, ' || current_setting('search_path'), true);

-- written_id is the id as a table wrote it, where the reader changed its spelling.
create temporary table staged_companies (
    source_number integer,
    row_number bigint,
    company_id text,
    written_id text,
    country text,
    name text,
    founded_on date,
    legal_form text,
    legal_form_stated text,
    nace text,
    nace_version text,
    postal_code text,
    failed_on date,
    extras jsonb,
    parent_id text
) on commit drop;

create temporary table staged_filings (
    like staged_companies,
    closing_date date,
    date_source text,
    start_date date,
    filed_on date,
    format text,
    form_code text,
    currency text,
    source_unit integer,
    is_correction boolean,
    reference text,
    failed boolean,
    auditor_remark boolean,
    group_loans float8,
    market_value_of_equity float8,
    has_amounts boolean default false,
    other_amounts jsonb,
    like statements including defaults
) on commit drop;

alter table staged_filings drop column filing_id, drop column filing_year;

create temporary table staged_events (
    source_number integer,
    row_number bigint,
    company_id text,
    written_id text,
    country text,
    event text,
    event_date date
) on commit drop;

create temporary table staged_activities (
    source_number integer,
    row_number bigint,
    company_id text,
    written_id text,
    country text,
    nace text,
    nace_version text,
    is_main boolean
) on commit drop;

create temporary table staged_overdue (
    source_number integer,
    row_number bigint,
    company_id text,
    written_id text,
    country text,
    month date,
    overdue_amount float8
) on commit drop;

create temporary table staged_output_gaps (
    source_number integer,
    row_number bigint,
    fiscal_year integer,
    output_gap float8
) on commit drop;

create temporary table staged_register (
    source_number integer,
    row_number bigint,
    extract text,
    part text,
    snapshot_on date,
    extract_type text,
    is_person boolean,
    company_id text,
    name text,
    founded_on date,
    legal_form text,
    legal_form_stated text,
    legal_situation text,
    postal_code text,
    nace text,
    nace_version text,
    is_main boolean,
    preference text
) on commit drop;

create temporary table staged_exposures (
    source_number integer,
    row_number bigint,
    company_id text,
    written_id text,
    country text,
    name text,
    portfolio text,
    exposure float8,
    loss_given_default float8,
    customer_id text,
    invoice text,
    due_date date,
    bucket text,
    currency text,
    credit_limit float8,
    -- Whether its file has a column of limits.
    states_limit boolean
) on commit drop;

create temporary table staged_rates (
    source_number integer,
    row_number bigint,
    currency text,
    rate_date date,
    per_euro float8
) on commit drop;

create temporary table staged_matrix (
    source_number integer,
    row_number bigint,
    bucket text,
    rate float8
) on commit drop;

-- The id of the official filings, for each id that is a VAT number or the like. See official_numbers.sql.
create temporary table official_numbers (
    given_id text,
    given_country text,
    company_id text,
    country text
) on commit drop;

-- What the load says about rows that are stored already. The journal keeps it, so that undoing the load that stored
-- them does not take them away.
create temporary table stated_again (relation text, key jsonb, stated jsonb) on commit drop;

-- Each id that the load gives with a country, with its first row and its company.
create temporary table claims (
    given_id text,
    country text,
    source_number integer,
    row_number bigint,
    number text,
    company_id text,
    had_country boolean default false,
    remark text,
    other_id text
) on commit drop;

-- The rows of a file that changed something other than filings. Those that add a filing are in the table `fresh`.
create temporary table stored_rows (
    source_number integer,
    row_number bigint
) on commit drop;

-- How many companies each full extract of the register lacks.
create temporary table lacking (
    snapshot_on date,
    companies bigint
) on commit drop;
