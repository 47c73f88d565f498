"""What a student opens in a browser: practice, homework, lessons and a course of them."""
