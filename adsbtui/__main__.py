"""`python -m adsbtui`."""

from adsbtui.cli.main import main

main()
