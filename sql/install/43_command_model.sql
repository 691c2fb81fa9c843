-- The model that a command's --model puts behind the marts of its own connection, as an array. NULL on any other.
-- It is declared immutable so that PostgreSQL reads it while planning, and plans that one model instead of all.
-- So whoever changes the variable must also run DISCARD PLANS, as finhealth_db/registry/primary.py does.
create or replace function command_models() returns text[]
language sql immutable parallel safe as $$
    select string_to_array(nullif(split_part(current_setting('finhealth.command_model', true), '@', 1), ''), ',');
$$;
