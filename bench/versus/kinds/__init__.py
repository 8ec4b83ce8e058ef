"""Generators of problems. Each takes a random source, and the numbers of agents and jobs."""
