"""The audit trail: what went into a results folder, and whether it is still what came out."""
