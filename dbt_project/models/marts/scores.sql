{{ finhealth.score_every_model('is_active', ref('score_percentiles')) }}
