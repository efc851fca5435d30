"""Weights, cones, dominance, filtering and the bridge to cdd."""
