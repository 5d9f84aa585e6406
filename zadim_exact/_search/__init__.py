"""Many sequences: the walk over all short ones, hunts, and workers."""
