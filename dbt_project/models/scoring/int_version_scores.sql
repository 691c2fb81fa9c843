{{ score_every_model('(is_active or keep_built)', carried={'peer_country': 'text'}) }}
