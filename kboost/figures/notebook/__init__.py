"""What a notebook shows: summaries, `kboost.plot` and `kboost.draw`."""
