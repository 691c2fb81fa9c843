-- Whether a load that changed nothing must be kept, for the day on which another load is undone. It must if it states
-- stored rows again, and has a file that was never loaded. $1 is the hashes of its files.
select
    exists (select from stated_again)
    and exists (
        select unnest($1::text[]) as sha256
        except
        select sha256 from load_files
    ) as confirms
