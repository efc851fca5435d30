"""One module for each command. Each has a function `run` that returns the exit status."""
