"""Tables in no publisher's format. A table of figures passes through these, in order:

`axes` finds its header and which way the periods run; `selecting` picks its rows; `entries` gives
each value its label, period and captions; `statements` or `series` says what the labels mean; and
`figures` holds that order. The others are pvcost's own fixed layouts.
"""
