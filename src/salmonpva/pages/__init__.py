"""The kit for reports: blocks, drawing, words and PDF."""
