"""What every service needs: settings, errors, auth, database and logging. Internal."""
