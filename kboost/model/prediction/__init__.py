"""From a fitted model to the probabilities of a network."""
