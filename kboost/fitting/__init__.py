"""Learning a model from past launches, checking it, and tracking a launch with it."""
