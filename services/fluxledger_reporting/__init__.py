"""The reporting service: results, issued reports, exports and webhooks."""
