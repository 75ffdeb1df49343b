"""The checks of a fit, each with a verdict and advice."""
