"""Prints the gains of the EBU's renderer as JSON. It needs an older numpy than the tests do.

The arguments are a system of ITU-R BS.2051 or an Ambisonic order, and an elevation.
"""

import json
import sys

import numpy as np
from ear.core import bs2051, hoa, point_source
from ear.core.geom import cart

system, elevation = sys.argv[1], float(sys.argv[2])
# To the right, and half a degree off every loudspeaker.
azimuths = np.arange(-179.5, 180)
if system.isdigit():
    n, m = hoa.from_acn(np.arange((int(system) + 1) ** 2))
    up = np.radians(elevation)
    gains = [
        hoa.sph_harm(n, m, -left, up, hoa.norm_SN3D) for left in np.radians(azimuths)
    ]
    names = []
else:
    layout = bs2051.get_layout(system).without_lfe
    panner = point_source.configure(layout)
    gains = [panner.handle(cart(-azimuth, elevation, 1)) for azimuth in azimuths]
    names = layout.channel_names
print(json.dumps({"names": names, "gains": np.array(gains).tolist()}))
