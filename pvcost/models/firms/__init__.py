"""Estimates across firms."""
