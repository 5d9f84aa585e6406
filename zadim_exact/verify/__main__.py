"""`python -m zadim_exact.verify` is `zadim verify`."""

import sys

from zadim_exact._cli.app import main

if __name__ == "__main__":
    main(["verify", *sys.argv[1:]])
