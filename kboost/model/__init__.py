"""Plain immutable data: networks, problems, results and errors."""
