"""What stands round the drawing."""
