"""The case for a plan: its rivals, the reason for each purchase, and other splits."""
