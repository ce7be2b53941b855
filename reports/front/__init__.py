"""Page one, besides the answers that the sections give: its figures, its chart and its caution."""
