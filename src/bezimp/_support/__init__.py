"""What every folder may use, and which knows nothing of numbers or shapes."""
