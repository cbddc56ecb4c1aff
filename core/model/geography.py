"""Places longitude and latitude in the drawing by Mercator's projection, with north up."""

import math

_PER_DEGREE = 100  # units of position, at the equator
_FARTHEST_LATITUDE = 85.0


def projected(longitude: float, latitude: float) -> tuple[float, float]:
    """Returns the (x, y) of a place in the drawing, where y runs down."""
    north = math.radians(min(max(latitude, -_FARTHEST_LATITUDE), _FARTHEST_LATITUDE))
    down = -math.degrees(math.asinh(math.tan(north)))
    return round(longitude * _PER_DEGREE, 4), round(down * _PER_DEGREE, 4)
