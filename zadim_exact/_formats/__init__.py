"""Reading and writing files: pairs, graphs, LPs, exports and figures."""
