"""What a model must offer, and all that is done alike for every model."""
