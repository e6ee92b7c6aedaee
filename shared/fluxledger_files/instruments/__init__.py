"""Gas analysers' own files, as chamber series."""
