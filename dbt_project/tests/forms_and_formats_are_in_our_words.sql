-- A legal form such as NV, left unmapped, would put every such filing out of scope.
select distinct
    legal_form,
    format,
    currency,
    nace_version
from {{ ref('finhealth', 'int_amounts') }}
where
    legal_form not in ('public_limited', 'private_limited', 'cooperative', 'association', 'other')
    or format not in ('full', 'abbreviated', 'micro', 'association', 'consolidated', 'other')
    or not {{ matches('currency', '^[A-Z]{3}$') }}
    or nace_version not in ('1.1', '2', '2.1')
    or not {{ matches('nace', '^[0-9]{2,7}$') }}
