"""From a call's options to the probabilities of its campaign."""
