"""Things to minimise: 2D landscapes, typed formulas, the CEC2017 suite and engineering designs."""
