"""Runs gapfit beside HiGHS, SCIP and CP-SAT, and compares their answers over time."""
