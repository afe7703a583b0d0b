"""From text to a model and a scenario. Imports nothing else of hepnb."""
