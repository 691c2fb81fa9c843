-- Invented companies, in tables such as a bank might already have.
create schema raw;

create table raw.ondernemingen (nummer text, naam text, opgericht date, rechtsvorm text, nace text);

create table raw.jaarrekeningen (
    ondernemingsnummer text,
    begin_boekjaar date,
    einde_boekjaar date,
    balanstotaal numeric,
    vlottende_activa numeric,
    liquide_middelen numeric,
    eigen_vermogen numeric,
    schulden numeric,
    korte_schulden numeric,
    bedrijfsresultaat numeric,
    afschrijvingen numeric,
    financiele_kosten numeric,
    winst numeric,
    geladen_op timestamptz default now()
);

insert into raw.ondernemingen values
('A', 'Example Joinery', '2009-06-01', 'BV', '16230'),
('B', 'Example Couriers', '2018-02-01', 'NV', '53200');

insert into raw.jaarrekeningen values
('A', '2020-01-01', '2020-12-31', 400000, 200000, 90000, 250000, 150000, 100000, 40000, 20000, 4000, 27000),
('A', '2021-01-01', '2021-12-31', 420000, 210000, null, 270000, 150000, 105000, 31000, 21000, 3800, 20000),
('B', '2021-01-01', '2021-12-31', 180000, 120000, 2000, -10000, 190000, 170000, -24000, 9000, 6000, -30000);
