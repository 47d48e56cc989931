"""The estimators. Each ends in draws of a curve's parameters."""
