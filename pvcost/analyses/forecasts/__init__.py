"""Where the price is heading, and how such forecasts have done."""
