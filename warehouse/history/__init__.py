"""What has happened in a home: runs, failures, results by run, and going back to a date."""
