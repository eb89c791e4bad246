"""Reads tables from CSV files and workbooks, guided by the setting that they fill."""
