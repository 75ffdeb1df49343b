"""Plans in money: seeds and boosts chosen together, and the figures that judge a plan."""
