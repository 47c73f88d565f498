"""How the approximation algorithms find their moves."""
