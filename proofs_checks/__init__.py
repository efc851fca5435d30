"""The second opinion: proofs, oracles, the paper's printed values, and the certificate checker.

Nothing here imports conetools. Whatever is judged comes in as data or as a function.
"""
