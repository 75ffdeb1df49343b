"""The dashboard's entry: `streamlit run app.py`."""

from kboost.dashboard.shell.frame import run_dashboard

run_dashboard()
