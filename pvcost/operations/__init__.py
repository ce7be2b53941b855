"""What a user can do: a module or a folder for each command, and each function of `pvcost`."""
