"""From what a report states to the rows that the warehouse stores."""
