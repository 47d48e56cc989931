"""A model of how real runs rise and fall, with priors learned from them."""
