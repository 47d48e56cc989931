"""Extinction-risk assessment for salmon populations.

The public functions are in `salmonpva.api`. Nothing is imported here, because every job of the
workflow pays for what this file loads.
"""

__version__ = "0.2.0"
RELEASE_YEAR = 2026  # stands for the present, since no result may depend on the clock
