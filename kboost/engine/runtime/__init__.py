"""Compiling, threads and the cluster."""
