"""Forecasts of prices and of capacity, with their bands."""
