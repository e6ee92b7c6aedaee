"""Ex ante estimates. A methodology describes its case as a `Forecast`; this package works it out."""
