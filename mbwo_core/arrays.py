"""Names for the shapes of arrays that the kit passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

#: Coordinates on the last axis: (..., D).
Points: TypeAlias = NDArray[np.float64]
#: One number for each point, shaped (..., 1) so that it scales a whole point; or one number for all.
Scalars: TypeAlias = Any
#: One cost for each point: (...).
Values: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
