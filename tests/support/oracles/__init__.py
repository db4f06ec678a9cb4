"""Reference answers, and the comparisons with them."""
