"""Read and write files. Text becomes exact values here, once."""
