"""Periodic reports of firms listed in Shanghai and Shenzhen, read from their PDFs."""
