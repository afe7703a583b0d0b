"""The command line, which runs notebooks with nbval and papermill, and builds the site."""
