{{ score_every_model('is_active', ref('finhealth', 'score_percentiles')) }}
