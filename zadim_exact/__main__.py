"""`python -m zadim_exact` is `zadim`."""

from zadim_exact._cli.app import main

if __name__ == "__main__":
    main()
