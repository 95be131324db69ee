"""Compares Ambit with other engines. run.py is the entry point."""
