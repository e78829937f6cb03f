"""Pictures of a scanned head at known poses, as a webcam would take them.

The scan is Lee Perry-Smith's "Infinite" (CC BY 3.0), from an npm package's demonstration.
The editor's test runs this as `head.py FOLDER PLACE...`, for the parts of a video.
"""

import json
import math
import os
import sys
from pathlib import Path

import numpy as np
from PIL import Image

WIDTH, HEIGHT = 640, 480
FOCAL = WIDTH / 2 / math.tan(math.radians(30))
HEADER = f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 Ip A1:1 C420jpeg\n".encode()
# Between the ears, in the scan's metres: right, up and towards the face.
MIDDLE = np.array([-0.004, 0.07, 0.0])
# Metres between the points that are drawn. They leave no hole from 0.7 m on.
GRAIN = 0.0009


def weights(count):
    """Of a facet's corners, for a grid of points on it."""
    steps = (np.arange(count) + 0.5) / count
    u, v = (grid.ravel() for grid in np.meshgrid(steps, steps))
    return np.stack([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v], 1)


class Head:
    def __init__(self):
        folder = Path(os.environ["WIDTHPOT_HEAD_SCAN"])
        scan = json.loads((folder / "LeePerrySmith.js").read_text())
        # Each facet: its kind, four corners, a material, four places in the texture, four normals.
        facets = np.reshape(scan["faces"], (-1, 14))
        corners = np.reshape(scan["vertices"], (-1, 3))[facets[:, 1:5]]
        sides = np.linalg.norm(corners - np.roll(corners, 1, 1), axis=2)
        counts = np.ceil(sides.max(1) / GRAIN).astype(int)

        def spread(values, size, first):
            corners = np.reshape(values, (-1, size))[facets[:, first : first + 4]]
            parts = [weights(n) @ corners[counts == n] for n in np.unique(counts)]
            return np.concatenate([part.reshape(-1, size) for part in parts])

        points = spread(scan["vertices"], 3, 1) - MIDDLE
        # The shoulders would turn with the head.
        kept = (points[:, 1] > -0.15) & (abs(points[:, 0]) < 0.1)
        self.points, self.normals = points[kept], spread(scan["normals"], 3, 10)[kept]
        texture = np.asarray(Image.open(folder / "Map-COL.jpg"))
        across, up = (spread(scan["uvs"][0], 2, 6)[kept] * (len(texture) - 1)).T
        self.colours = texture[-1 - up.astype(int), across.astype(int)]

    def picture(self, *poses):
        """A pose is metres to the head's own right and from the camera, and degrees to its right."""
        places, depths, colours = [], [], []
        for right, distance, yaw in poses:
            sin, cos = math.sin(math.radians(yaw)), math.cos(math.radians(yaw))
            turn = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
            normals = self.normals @ turn
            points = self.points @ turn - [right, 0, distance]
            seen = (normals * points).sum(1) < 0
            x, y, z = points[seen].T
            # Twice the size, so that edges come out soft.
            column, row = WIDTH - 2 * FOCAL * x / z, HEIGHT + 2 * FOCAL * y / z
            places.append(np.stack([row, column], 1).astype(int))
            depths.append(z)
            light = 0.45 + 0.6 * np.clip(normals[seen] @ [0.25, 0.35, 0.9], 0, 1)
            colours.append(np.minimum(self.colours[seen] * light[:, None], 255))
        order = np.argsort(np.concatenate(depths))
        rows, columns = np.concatenate(places)[order].T
        canvas = np.full((2 * HEIGHT + 2, 2 * WIDTH + 2, 3), (96, 104, 112), np.uint8)
        dot = np.array([[0, 0, 1, 1], [0, 1, 0, 1]])
        rows = np.clip(rows, 0, 2 * HEIGHT)[:, None] + dot[0]
        columns = np.clip(columns, 0, 2 * WIDTH)[:, None] + dot[1]
        canvas[rows, columns] = np.concatenate(colours)[order, None]
        return np.asarray(Image.fromarray(canvas[:-2, :-2]).reduce(2))


def frames(pictures, noise=0):
    """For a Y4M video. The `noise` of each pixel is in steps of 255."""
    rng = np.random.default_rng(1)
    for picture in pictures:
        y, u, v = Image.fromarray(picture).convert("YCbCr").split()
        planes = [16 + np.asarray(y) * (219 / 255)]
        planes += [
            128 + (np.asarray(c.reduce(2)) - 128.0) * (224 / 255) for c in (u, v)
        ]
        samples = np.concatenate(planes, axis=None)
        samples += noise * rng.standard_normal(len(samples), np.float32)
        yield b"FRAME\n" + np.clip(samples + 0.5, 0, 255).astype(np.uint8).tobytes()


if __name__ == "__main__":
    head, folder, before = Head(), Path(sys.argv[1]), 0.0
    for part, place in enumerate(map(float, sys.argv[2:])):
        way = np.linspace(before, place, 1 + round(abs(place - before) / 0.04))
        move = list(frames(head.picture((x, 1, 0)) for x in way))
        (folder / f"{part}-move").write_bytes(b"".join([HEADER][part:] + move))
        (folder / f"{part}-still").write_bytes(move[-1])
        before = place
