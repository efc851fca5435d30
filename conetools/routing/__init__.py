"""Networks and the search for non-dominated routes."""
