"""Exact spread, Greedy-Boost and DP-Boost on bidirected trees."""
