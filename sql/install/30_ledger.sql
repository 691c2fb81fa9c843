-- The ids of unmatched customers, and the guards on exposures and on groups.

-- The id of a customer with no company's number: customer:K003, or customer:trade:K003 in the portfolio trade.
-- Two portfolios may come from two systems, so the same number need not be the same customer.
create or replace function unmatched_id(portfolio text, customer text) returns text
language sql immutable parallel safe as $$
    select 'customer:' || coalesce(nullif(portfolio, 'default') || ':', '') || customer;
$$;

-- A plain UPDATE of an exposure replaces the items behind it, which would otherwise go on counting in its place.
-- A load or an undo never changes the exposure alone, since each item holds the rate that it was converted at.
create or replace function forget_items() returns trigger
language plpgsql as $$
begin
    new.items := null;
    return new;
end $$;

create or replace trigger forget_items before update of exposure on exposures
for each row when (new.exposure <> old.exposure and new.items = old.items) execute function forget_items();

-- The companies from one, through its parents, back to itself, as 'A > B > A'. NULL if its parents end at a top.
create or replace function parent_cycle(company text) returns text
language sql stable set search_path from current as $$
    with recursive chain (parent_id, path) as (
        select parent_id, array[company_id] from companies where company_id = company
        union all
        select companies.parent_id, path || company_id
        from chain join companies on chain.parent_id = company_id
        where company_id <> all(path)
    )
    select array_to_string(path || parent_id, ' > ') from chain where parent_id = company;
$$;

-- A load checks this itself, so that it can name the file and the row.
create or replace function refuse_parent_cycle() returns trigger
language plpgsql set search_path from current as $$
declare
    cycle text := parent_cycle(new.company_id);
begin
    if cycle is not null then
        raise exception 'The parents form a cycle: %. Correct one of them.', cycle;
    end if;
    return null;
end $$;

create or replace trigger refuse_parent_cycle after insert or update of parent_id on companies
for each row when (new.parent_id is not null and coalesce(current_setting('finhealth.load_id', true), '') = '')
execute function refuse_parent_cycle();
