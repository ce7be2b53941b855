"""What all the estimators share: inputs, errors, bands and least squares."""
