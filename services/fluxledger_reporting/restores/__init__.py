"""After a restore: issuing waits, and an admin names the reports that the backup lacks."""
