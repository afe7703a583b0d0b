"""Notebooks, runs, the site and the command line. Imports all the other folders."""
