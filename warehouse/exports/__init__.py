"""The datasets, in the forms that other tools read."""

DESCRIPTOR_NAME = "datapackage.json"
