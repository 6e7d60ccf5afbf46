"""The options, as users write them in text, on a sheet or as flags."""
