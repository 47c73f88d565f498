"""What the algorithms say: their steps, sentences and terms."""
