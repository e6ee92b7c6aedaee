"""The life of a report: draft, issued, affected, superseded."""
