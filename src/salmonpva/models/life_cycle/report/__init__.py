"""The life cycle's sections of a report."""
