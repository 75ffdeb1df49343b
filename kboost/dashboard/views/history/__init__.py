"""The History page: a fit to past launches, its checks, and a campaign under way."""
