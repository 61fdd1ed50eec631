"""The mathematics: pure typed functions that know nothing of Django."""
