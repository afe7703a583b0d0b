"""Read and write SBML. This needs python-libsbml."""
