-- How do my classes compare with Belgium's in 2009?
select
    ours.fiscal_year,
    ours.health_class,
    ours.share,
    paper.value as share_in_2009
from finhealth.class_shares as ours
inner join finhealth.paper_benchmarks as paper on ours.health_class::text = paper.subject
where
    ours.model = 'nbb_2011' and ours.dimension = 'all'
    and paper.measure = 'class_share' and paper.sector = 'all' and paper.fiscal_year = 2009
order by ours.fiscal_year, ours.health_class;
