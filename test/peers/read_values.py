"""Prints what astropy makes of a slice and a projection from amrscope render."""
import json
import sys
import warnings

from astropy import units
from astropy.io import fits
from astropy.wcs import WCS

warnings.simplefilter("error", fits.verify.VerifyWarning)


def read(path):
    with fits.open(path) as file:
        file.verify("exception")
        header, data = file[0].header, file[0].data
        unit = units.Unit(header["BUNIT"], format="fits")
        wcs = WCS(header)
        rows, columns = data.shape
        low, high = (wcs.pixel_to_world(*corner) for corner in [(-0.5, -0.5), (columns - 0.5, rows - 0.5)])
        area = (high[0] - low[0]) * (high[1] - low[1]) / data.size
        total = data.sum() * unit * area
        return {
            "corners": [[each.to_value("cm") for each in corner] for corner in (low, high)],
            "place": [each.to_value("cm") for each in wcs.pixel_to_world(5, 20)],
            "value": float(data[20, 5]),
            "grams": total.to_value("g") if total.unit.is_equivalent("g") else None,
        }


print(json.dumps([read(path) for path in sys.argv[1:]]))
