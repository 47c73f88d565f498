"""Finding the best swap without looking at most of them."""
