# The numbers in the model file
values: {}
