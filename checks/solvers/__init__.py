"""Iterative parts of the checks, solved in numpy over whole batches."""
