"""Turn OpenStreetMap into a network for cycling."""
