"""The compiled engine: the plain search, rebuilt for Numba on machine integers under proven bounds."""
