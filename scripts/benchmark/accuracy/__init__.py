"""Measures what `hirsch map` reports against a known truth, beside its peers."""
