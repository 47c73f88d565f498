"""What the approximation algorithms say."""
