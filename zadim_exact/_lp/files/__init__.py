"""Reading an LP, and exporting a model or its solution."""
