"""What follows from a model and a scenario. Imports modelling."""
