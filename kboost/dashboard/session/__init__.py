"""What one visitor has: a scenario, jobs and links."""
