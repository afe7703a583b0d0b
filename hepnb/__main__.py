"""`python -m hepnb` is the `hepnb` command."""

from hepnb.workflow.cli import main

main()
