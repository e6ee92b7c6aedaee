"""Reads and writes project folders, spreadsheets and instrument exports."""
