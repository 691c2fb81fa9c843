-- What an id says about its company's number.

-- The number without the country's code, separators and leading zeros: DK15231599 and 15 23 15 99 give 15231599.
-- NULL for an id that does not look like a national number, so that A-1 and A1 stay two companies.
-- The index companies_national_number_idx is used only while it has the same expression.
create or replace function national_number(company_id text, country text) returns text
language sql immutable parallel safe as $$
    select ltrim(translate(substring(
        upper(substr(company_id, case when upper(left(company_id, 2)) = country then 3 else 1 end)),
        '^[-. ]?([0-9]{5,}|([0-9][-. ]?){7,}(?<![.])[0-9]|[A-Z]{2}[0-9]{6}|[A-Z][0-9]{7}[0-9A-Z])([.]0)?$'
    ), '-. ', ''), '0');
$$;

-- Whether the id is the ten digits of a valid Belgian enterprise number.
create or replace function is_enterprise_number(company_id text) returns boolean
language sql immutable parallel safe as $$
    select case when company_id ~ '^[01][0-9]{9}$'
        then (left(company_id, 8)::integer + right(company_id, 2)::integer) % 97 = 0 else false end;
$$;

-- Ids with the same national number have the same digest. It is far quicker, so it picks the ids to compare.
create or replace function number_digest(company_id text) returns text
language sql immutable parallel safe as $$
    select ltrim(
        translate(upper(case when company_id like '%.0' then left(company_id, -2) else company_id end), '-. ', ''),
        '0ABCDEFGHIJKLMNOPQRSTUVWXYZ'
    );
$$;

-- Whether a national number with no country is sure enough to find its company.
-- A shorter one may be a customer's number.
create or replace function is_long_number(company_id text) returns boolean
language sql immutable parallel safe as $$
    select length(translate(company_id, '-. ', '')) >= 7;
$$;
