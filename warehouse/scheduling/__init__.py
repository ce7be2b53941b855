"""What the scheduler is made of: cron times, jobs, their log, and messages."""
