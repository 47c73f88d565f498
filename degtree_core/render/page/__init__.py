"""The one web page that plays runs, exercises and lessons. Its script is in templates/page."""
