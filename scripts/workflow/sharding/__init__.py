"""What the Snakefile runs, and how it puts the results together."""
