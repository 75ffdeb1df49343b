"""Details that the Boost and Budget pages both offer: doubt, groups, rounds and pinning."""
