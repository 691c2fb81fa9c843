-- A version of a model as one JSON document: the form in which it is fitted, exported and imported.

-- The features in a term. dbt_project/macros/compile/terms.sql defines the terms.
create or replace function term_features(term text) returns setof text
language sql immutable parallel safe as $$
    select found[1] from regexp_matches(term, '(?:^|[*(])([a-z][a-z0-9_]*)(?=$|[*,)])', 'g') as found
    where found[1] <> 'intercept';
$$;

-- Those that are numbers. The others are categories, which the catalogue of features does not list.
create or replace function term_numbers(term text) returns setof text
language sql immutable parallel safe set search_path from current as $$
    select term_features(regexp_replace(term, 'level\([^)]*\)', '', 'g'));
$$;

create or replace function export_model(model_name text, version_number integer default null) returns jsonb
language sql stable set search_path from current as $$
    with version as (
        select * from model_versions
        where model = model_name and model_version = (select find_version(model_name, version_number))
    ),
    used as (
        select distinct term_features(term) as name from coefficients join version using (model, model_version)
    )
    select jsonb_strip_nulls(
        to_jsonb(version) - array['model_version', 'keep_built', 'created_at', 'created_by'] || jsonb_build_object(
            'finhealth_model_format', 1,
            'coefficients', array(
                select to_jsonb(part) - array['model', 'model_version'] from coefficients as part
                where (part.model, part.model_version) = (version.model, version.model_version)
                order by segment, term <> 'intercept', term
            ),
            'clips', array(
                select to_jsonb(part) - array['model', 'model_version'] from model_clips as part
                where (part.model, part.model_version) = (version.model, version.model_version)
                order by feature
            ),
            'classes', array(
                select to_jsonb(part) - array['model', 'model_version'] from model_classes as part
                where (part.model, part.model_version) = (version.model, version.model_version)
                order by health_class
            ),
            'features', array(select to_jsonb(custom_features) from custom_features join used using (name)
                order by name)
        )
    )
    from version;
$$;

-- A feature's formula can't change under a model that uses it.
create or replace procedure add_feature(feature_name text, feature_formula text, feature_postfix text)
language plpgsql set search_path from current as $$
declare
    present custom_features;
begin
    if feature_name in ('filing_id', 'company_id', 'fiscal_year', 'closing_date')
        or exists (select from feature_catalogue where name = feature_name and origin <> 'custom') then
        raise exception '% is a built-in name. Choose another, such as my_%.', feature_name, feature_name;
    end if;
    insert into extra_columns
    select (regexp_matches(feature_postfix, '\mextra_([a-z0-9_]+)', 'g'))[1] on conflict do nothing;
    insert into custom_features values (feature_name, feature_formula, feature_postfix) on conflict do nothing;
    select * into present from custom_features where name = feature_name for update;
    if present.postfix <> feature_postfix then
        call remove_feature(feature_name);
        insert into custom_features values (feature_name, feature_formula, feature_postfix, present.label, present.unit);
    end if;
end $$;

create or replace procedure remove_feature(feature_name text)
language plpgsql set search_path from current as $$
declare
    users text := (
        select string_agg(distinct model, ', ') from coefficients, custom_features
        where name = feature_name and name in (select term_features(term))
    );
begin
    if users is not null then
        raise exception 'The feature % is "%", and % uses it, so it must stay as it is. Choose another name.',
            feature_name, (select formula from custom_features where name = feature_name), users;
    end if;
    delete from custom_features where name = feature_name;
end $$;

-- Stores a document as the model's next version, and returns its number. One that equals the newest adds none.
create or replace function import_model(document jsonb, model_name text default null) returns integer
language plpgsql set search_path from current as $$
declare
    chosen_name text := coalesce(model_name, document ->> 'model');
    key jsonb;
    newest integer;
    number integer;
    feature jsonb;
    version model_versions;
begin
    if document ->> 'finhealth_model_format' is distinct from '1' then
        raise exception 'This is not a model in format 1, as `finhealth models export` writes it.';
    elsif coalesce(jsonb_array_length(document -> 'coefficients'), 0) = 0 then
        raise exception 'The model has no coefficients.';
    end if;
    insert into models (model) values (chosen_name) on conflict do nothing;
    perform from models where model = chosen_name for update;
    for feature in select jsonb_array_elements(document -> 'features') loop
        call add_feature(feature ->> 'name', feature ->> 'formula', feature ->> 'postfix');
        -- A label that was given here wins over the file's.
        update custom_features
        set label = coalesce(label, feature ->> 'label'), unit = coalesce(unit, feature ->> 'unit')
        where name = feature ->> 'name' and feature ?| array['label', 'unit'];
    end loop;

    select max(model_version) into newest from model_versions where model = chosen_name;
    number := coalesce(newest, 0) + 1;
    key := jsonb_build_object('model', chosen_name, 'model_version', number);
    version := jsonb_populate_record(
        null::model_versions,
        '{"transform": "none", "link_intercept": 0, "link_slope": 1, "class_basis": "score",
          "settings": {}, "sample": {}, "metrics": {}}'
        || document || key || jsonb_build_object('keep_built', false, 'created_at', now(), 'created_by', session_user)
    );
    if chosen_name = 'nbb_2011'
        and (version.population, version.link, version.segment_by, version.transform, version.higher_is_riskier)
        is distinct from ('nbb', 'logit', null, 'none', true) then
        raise exception 'A version of nbb_2011 must be a logit on its population, with no segments. '
            'Choose another name.';
    end if;
    if not exists (select from int_known_forms where kind = 'population' and name = version.population) then
        raise exception 'This release has no population %.', quote_nullable(version.population);
    elsif version.segment_by !~ '^extra_'
        and not exists (select from int_known_forms where kind = 'segment' and name = version.segment_by) then
        raise exception 'A model can''t have segments by %.', version.segment_by;
    end if;
    insert into model_versions select (version).*;
    insert into coefficients
    select part.* from jsonb_array_elements(document -> 'coefficients') as given,
        jsonb_populate_record(null::coefficients, '{"segment": ""}' || given || key) as part;
    insert into model_clips
    select part.* from jsonb_array_elements(document -> 'clips') as given,
        jsonb_populate_record(null::model_clips, given || key) as part;
    insert into model_classes
    select part.* from jsonb_array_elements(document -> 'classes') as given,
        jsonb_populate_record(null::model_classes, given || key) as part;
    -- An extra column that this database has not loaded yet is a feature that is unknown for every filing.
    insert into extra_columns
    select substring(used from '^extra_(.+)') from coefficients, term_numbers(term) as used
    where model = chosen_name and model_version = number and used ~ '^extra_.' on conflict do nothing;

    if newest is not null and export_model(chosen_name, number) = export_model(chosen_name, newest) then
        delete from model_versions where model = chosen_name and model_version = number;
        return newest;
    end if;
    return number;
end $$;
