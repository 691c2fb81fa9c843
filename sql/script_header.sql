-- finhealth-db for PostgreSQL 15 or later, written by `finhealth export --sql`. It holds no accounts.
--
-- Run it as the user who is to own the schemas: psql --set ON_ERROR_STOP=1 --file THIS_FILE
-- It needs no superuser and no extension. It is one transaction, so an error or a second run changes nothing.
-- Then insert into companies, filings and statements, and after each batch: call refresh_statistics();

set client_encoding = 'UTF8';
set standard_conforming_strings = on;
set client_min_messages = warning;

begin;
