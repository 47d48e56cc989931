"""`python -m salmonpva` is the `salmonpva` command."""

import sys

from salmonpva.cli.main import main

sys.exit(main())
