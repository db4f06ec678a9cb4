"""Reading, checking and rounding numbers, and the options and errors that all functions share."""
