"""Sheets of named columns, whose formulas are worked out as they are filled. It knows no methodology."""
