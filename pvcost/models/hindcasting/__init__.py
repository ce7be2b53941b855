"""Forecasts of the past, and their scores."""
