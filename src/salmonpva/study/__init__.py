"""A study as a whole: its config, plan, tables, reports and audit trail."""
