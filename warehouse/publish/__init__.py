"""Changing a warehouse unseen: a private draft, the switch to it, and each run's folders."""
