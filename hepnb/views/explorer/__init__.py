"""The explorer: sliders that show what happens if a parameter changes at some time."""
