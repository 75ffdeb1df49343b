"""How a campaign spreads: coins, cascades and enumeration."""
