-- Fills stated_again. The steps for companies, for the register and for rates add their own rows.

-- A row bears on the closing date of every version, and on the deposit's date of the current one.
-- filing_id marks the version that it repeats.
insert into stated_again
select
    'filings' as relation,
    jsonb_build_array(filings.filing_id) as key,
    jsonb_strip_nulls(jsonb_build_object(
        'filed_on', case when filings.is_current or is_same then staged.filed_on end,
        'filing_id', case when is_same then filings.filing_id end
    )) as stated
from shared_dates
inner join staged_filings as staged using (company_id, closing_date)
inner join filings using (company_id, closing_date)
left join known
    on
        (staged.source_number, staged.row_number, filings.filing_id)
        = (known.source_number, known.row_number, known.same_filing_id)
left join statements on filings.filing_id = statements.filing_id
cross join lateral (
    select known.same_filing_id is not null or (not staged.has_amounts and statements.filing_id is null) as is_same
) as compared;

insert into stated_again
select
    'filing_extras' as relation,
    jsonb_build_array(company_id, closing_date) as key,
    jsonb_strip_nulls(jsonb_build_object(
        'failed', failed, 'auditor_remark', auditor_remark, 'group_loans', group_loans,
        'market_value_of_equity', market_value_of_equity, 'extras', extras
    )) as stated
from staged_filings
where
    num_nonnulls(failed, auditor_remark, group_loans, market_value_of_equity, extras) > 0
    and (company_id, closing_date) in (select
        company_id,
        closing_date
    from filing_extras);

insert into stated_again
select
    'companies' as relation,
    jsonb_build_array(company_id) as key,
    jsonb_build_object('extras', first_members(extras order by source_number desc)) as stated
from staged_companies
where extras is not null and company_id in (select company_id from companies)
group by company_id;

insert into stated_again
select
    'companies' as relation,
    jsonb_build_array(company_id) as key,
    jsonb_build_object('parent_id', first_known(parent_id order by source_number desc)) as stated
from staged_companies
where parent_id is not null and company_id in (select company_id from companies)
group by company_id;

create temporary view given_events as
select
    source_number,
    row_number,
    company_id,
    event_date,
    event
from staged_events
union all
select
    source_number,
    row_number,
    company_id,
    failed_on,
    'failure' as event
from staged_companies
union all
select
    source_number,
    row_number,
    company_id,
    failed_on,
    'failure' as event
from staged_filings
where failed_on is not null;

insert into stated_again
select
    'legal_events' as relation,
    jsonb_build_array(company_id, event_date, event) as key,
    '{}' as stated
from legal_events
where (company_id, event_date, event) in (select
    company_id,
    event_date,
    event
from given_events);

insert into stated_again
select
    'activities' as relation,
    jsonb_build_array(company_id, nace, activities.nace_version) as key,
    jsonb_build_object('is_main', bool_or(staged.is_main), 'is_registered', false) as stated
from staged_activities as staged
inner join activities using (company_id, nace)
where activities.nace_version = coalesce(staged.nace_version, '2')
group by company_id, nace, activities.nace_version;

-- A load gives each of these rows whole, so the name of one column stands for it.
insert into stated_again
select
    'exposures' as relation,
    jsonb_build_array(company_id, portfolio) as key,
    '{"exposure": null}'::jsonb as stated
from exposures
where (company_id, portfolio) in (select
    company_id,
    coalesce(portfolio, 'default')
from staged_exposures)
union all
select
    'overdue_credit' as relation,
    jsonb_build_array(company_id, month) as key,
    '{"overdue_amount": null}' as stated
from overdue_credit
where (company_id, month) in (select
    company_id,
    month
from staged_overdue)
union all
select
    'output_gaps' as relation,
    jsonb_build_array(year) as key,
    '{"output_gap": null}' as stated
from output_gaps
where year in (select fiscal_year from staged_output_gaps)
union all
select
    'register_extracts' as relation,
    jsonb_build_array(snapshot_on) as key,
    '{"is_whole": null}' as stated
from register_extracts
where
    snapshot_on in (
        select snapshot_on from extracts
        where extract_type = 'full' and has_enterprises
    )
union all
select
    'register_backlog' as relation,
    jsonb_build_array(entity_number, snapshot_on, part, row_number) as key,
    '{"name": null}' as stated
from register_backlog
where
    (entity_number, snapshot_on, part, row_number) in (
        select
            company_id,
            extracts.snapshot_on,
            part,
            row_number
        from staged_register inner join extracts using (extract)
    );
