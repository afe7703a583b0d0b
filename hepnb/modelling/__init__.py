"""Text becomes a model and a scenario. Nothing that a user typed is ever evaluated.

Files        files, yaml_typed, yaml_tree, equalities; sbml/
Names        letters, names
Numbers      numerals (one number), numbers (an entry of a table)
Formulas     latex, shorthand, grammar (with the list of functions), formulas
Models       model, model_file
Scenarios    scenario, values, initial, interventions, scenario_files
Entry points loading, converting; errors, problems (all of a file's, at once)
"""
