-- Every feature: those of all studies, and the user's own formulas. A fit reads this. No score does.
select * from {{ features_from(feature_layers(), custom_features()) }}
