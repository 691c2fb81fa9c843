-- Gives a table the trigger PREFIX_OPERATION, which calls `handler` once after each such statement.
-- The handler finds the statement's rows in old_rows and new_rows, as far as the operation has those.
create or replace procedure watch_statements(relation text, operation text, prefix text, handler text)
language plpgsql set search_path from current as $$
begin
    execute format(
        'create or replace trigger %I after %s on %I %s for each statement execute function %I()',
        prefix || '_' || operation, operation, relation,
        case operation
            when 'insert' then 'referencing new table as new_rows'
            when 'update' then 'referencing old table as old_rows new table as new_rows'
            when 'delete' then 'referencing old table as old_rows'
        end,
        handler
    );
end $$;
