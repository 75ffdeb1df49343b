"""Following a launch: its purchases against the forecast, and what is left to plan."""
