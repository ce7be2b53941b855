"""From the bytes of a file to tidy rows in the raw layer.

A file passes through `sources`, `files`, `parsing`, `readers`, `tidy` and `store`. All of them
share the user's `options`, the `context` of one reading, and the `errors` that refuse a file.
"""
