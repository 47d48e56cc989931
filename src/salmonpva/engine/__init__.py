"""The interface that each model implements, and the steps that all models share."""
