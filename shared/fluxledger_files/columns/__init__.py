"""From a sheet's headers to a reader for each of its columns."""
