"""A folder for each family of algorithms. `registry` lists them all."""
