"""The sheets of each methodology."""
