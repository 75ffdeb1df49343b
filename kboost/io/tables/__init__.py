"""Rows and columns from text, workbooks, Parquet and data frames."""
