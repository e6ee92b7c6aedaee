"""What every methodology keeps its books with: a run, periods and slices, calibration, findings, totals."""
