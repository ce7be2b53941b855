"""Tables in no publisher's format. A table of figures is understood in steps, in `figures`:

`axes`        finds its header and the way that its periods run, as a `Grid`;
`columns`     gives each column a role, as `Columns`;
`rows`        picks the lines to read;
`entries`     gives each value its label, period and captions, as an `Entry`;
`series` or `statements`  says what the labels mean, as a `Figure` for each value;
`leftovers`   asks about any text that no step has understood.

No step guesses: one that has several readings raises them as options. Their words are in
`etl/words`. The other modules are pvcost's own fixed layouts.
"""
