"""Run checks against the second opinion in `proofs_checks`, and report them."""
