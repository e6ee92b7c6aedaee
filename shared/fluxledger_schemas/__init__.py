"""The pydantic models that cross a wire or are kept in a file."""
