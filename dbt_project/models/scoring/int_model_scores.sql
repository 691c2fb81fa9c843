{{ score_every_model('(is_active or keep_built)', ref('finhealth', 'score_percentiles'), mart_columns()) }}
