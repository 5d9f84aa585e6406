"""The claims of the paper. `python -m zadim_exact.verify` is `zadim verify`."""
