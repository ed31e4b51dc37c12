"""The CEC2017 bound-constrained suite, as the organisers' C code computes it.

`suite.py` says what each function is made of, `basic.py` holds the formulas, `assembly.py` puts them
together, and `data.py` reads the shifts and matrices.
"""

from .suite import CEC2017, cec2017

__all__ = ["CEC2017", "cec2017"]
