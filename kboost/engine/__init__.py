"""Compiled kernels: coins, simulation, sampling, selection and bounds."""
