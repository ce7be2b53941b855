"""A run: its order on one screen (`run_order`), its stages, and whether the last one stands."""
