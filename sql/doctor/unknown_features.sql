-- A term of an active model that no build could compile.
select model || ' uses ' || name as problem
from coefficients
inner join models using (model)
cross join term_numbers(term) as name
where model_version = active_version and name not in (select known.name from feature_catalogue as known)
order by model, name
limit 1
