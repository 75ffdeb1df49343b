"""Whom to boost."""

from kboost.dashboard.frame import open_page

scenario = open_page("Whom should you boost?")
