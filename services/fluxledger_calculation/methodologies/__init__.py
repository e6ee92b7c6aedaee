"""A package for each methodology."""
