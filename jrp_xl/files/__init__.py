"""Workbooks and CSV in, plan workbooks and the template out, and batch runs."""
