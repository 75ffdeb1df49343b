"""Charts and network drawings, free of Streamlit."""
