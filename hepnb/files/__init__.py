"""Read model and scenario files into the objects of `modelling`, and write them back.

Nothing that a user typed is ever evaluated.
"""
