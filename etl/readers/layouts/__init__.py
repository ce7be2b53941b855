"""Tables in no publisher's format are understood in steps, which `figures` takes in this order:

`axes` and `grids`     find the header and the way that the periods run, as a `Grid`;
`columns` and `roles`  give each column a role, as `Columns`;
`rows`                 picks the lines to read;
`entries`              gives each value its label, period and captions, as an `Entry`;
`market` or `accounts` says what the labels mean, as a `Figure` for each value;
`leftovers`            asks about any text that no step has understood.

No step guesses: one that has several readings raises them as options. Their words are in
`etl/words`. `pivoting` serves curves, and the other modules are pvcost's own fixed layouts.
"""
