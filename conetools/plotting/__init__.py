"""Pictures and pages. Floats appear here, and only to place things."""
