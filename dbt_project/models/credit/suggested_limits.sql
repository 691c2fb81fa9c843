-- The limit that each company's latest accounts suggest, whether or not it is a debtor. The macro has the rule.
{{ limit_suggestions('true') }}
