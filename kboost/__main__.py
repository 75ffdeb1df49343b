"""`python -m kboost` is the `kboost` command."""

import sys

from kboost.cli.main import main

sys.exit(main())
