"""The Gibbs sampler of a fit."""
