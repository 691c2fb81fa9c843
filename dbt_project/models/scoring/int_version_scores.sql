{{ score_every_model('(is_active or keep_built)', with_peers=true) }}
