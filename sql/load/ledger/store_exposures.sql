-- A company's rows for one portfolio in one file, such as its invoices or several loans, make one exposure.
-- They are kept as its items, unless they are plain debts that say nothing more than their sum.
create temporary table file_totals on commit drop as
with valued as (
    select
        staged.*,
        coalesce(staged.portfolio, 'default') as named_portfolio,
        nullif(rates.worth, 1) as rate,
        (staged.exposure * coalesce(rates.worth, 1))::numeric as value,
        -- Each row may repeat its customer's limit.
        row_number() over (
            partition by source_number, coalesce(staged.portfolio, 'default'), company_id, customer_id
            order by credit_limit is null
        ) = 1 as gives_limit
    from staged_exposures as staged
    left join ledger_rates as rates using (currency)
)

select
    company_id,
    named_portfolio as portfolio,
    source_number,
    min(row_number) as row_number,
    sum(value) as balance,
    sum(value * loss_given_default::numeric) filter (where value > 0)
    / sum(value) filter (where value > 0 and loss_given_default is not null) as loss_given_default,
    string_agg(distinct customer_id, ',' order by customer_id) as customer_id,
    sum(credit_limit) filter (where gives_limit) as credit_limit,
    bool_or(states_limit) is true as states_limit,
    bool_or(num_nonnulls(invoice, due_date, bucket) > 0) as is_itemised,
    case
        when
            bool_or(value < 0 or num_nonnulls(invoice, due_date, bucket, currency) > 0)
            or count(distinct customer_id) > 1
            then jsonb_agg(jsonb_strip_nulls(jsonb_build_object(
                'customer_id', customer_id, 'invoice', invoice, 'due_date', due_date, 'bucket', bucket,
                'amount', exposure, 'currency', currency, 'rate', rate
            )) order by due_date, invoice, bucket, customer_id, currency, exposure)
    end as items
from valued
group by company_id, named_portfolio, source_number;

analyze file_totals;

-- The stored debtors of the same portfolios that the load does not name.
create temporary view lacking_debtors as
select * from exposures as stored
where
    portfolio in (select portfolio from file_totals)
    and not exists (
        select from file_totals as totals
        where (totals.company_id, totals.portfolio) = (stored.company_id, stored.portfolio)
    );

-- Those of a snapshot owe nothing. Any other goes only if the load has the same customer under another id.
with moved as (
    select
        portfolio,
        company_id
    from lacking_debtors
    where
        current_setting('finhealth.snapshot') <> ''
        or (portfolio, customer_id) in (select
            portfolio,
            customer_id
        from file_totals)
        or company_id in (select distinct unmatched_id(portfolio, name) from staged_exposures)
)

delete from exposures using moved
where (exposures.company_id, exposures.portfolio) = (moved.company_id, moved.portfolio);

-- Of two files, the last counts. One with no limits or customers' numbers leaves those as they are.
with totals as (
    select distinct on (company_id, portfolio) * from file_totals
    order by company_id asc, portfolio asc, source_number desc
),

changed as (
    insert into exposures as stored (
        company_id, portfolio, exposure, loss_given_default, customer_id, credit_limit, snapshot_on, items
    )
    select
        company_id,
        portfolio,
        case when balance < 1e-9 then 0 else balance end,
        totals.loss_given_default,
        coalesce(totals.customer_id, earlier.customer_id),
        case when states_limit then totals.credit_limit else earlier.credit_limit end,
        nullif(current_setting('finhealth.snapshot'), '')::date,
        totals.items
    from totals
    left join exposures as earlier using (company_id, portfolio)
    on conflict (company_id, portfolio) do update
        set
            (exposure, loss_given_default, customer_id, credit_limit, snapshot_on, items) = (
                excluded.exposure, excluded.loss_given_default, excluded.customer_id, excluded.credit_limit,
                excluded.snapshot_on, excluded.items
            )
        where stored is distinct from excluded
    returning company_id, portfolio
)

insert into stored_rows
select
    source_number,
    row_number
from totals inner join changed using (company_id, portfolio);
