"""The plain objects: a model, a scenario and an intervention. `files` makes them from text."""
