"""A host for the installer check: keeps the installed VST3 loaded until its input closes."""

import sys

import numpy as np
import pedalboard

RATE = 48_000

plugin = pedalboard.load_plugin(sys.argv[1], plugin_name="Widthpot Stereo")
track = np.random.default_rng(1).uniform(-0.5, 0.5, (2, 8000)).astype(np.float32)
np.testing.assert_array_equal(plugin(track, RATE), track)

# A plugin that did nothing would null too. At 60 the side is louder.
plugin.parameters["width_pot"].raw_value = 1
side = np.diff(plugin(track, RATE), axis=0)
assert side.std() > 1.5 * np.diff(track, axis=0).std()

print("loaded", flush=True)
sys.stdin.read()
