"""Extinction-risk assessment for salmon populations.

The public functions are in `salmonpva.api`. Nothing is imported here, because every job of the
workflow pays for what this file loads.
"""

__version__ = "0.1.0"
