"""General utilities that do not depend on salmon biology."""
