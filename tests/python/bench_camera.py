"""The CPU time of `widthpot track` beside MediaPipe's, on the same video. `cargo xtask bench camera` runs it."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import mediapipe
from head import HEADER, Head, frames

FRAMES = 600


def of_widthpot(video):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.check_output([sys.argv[1], "track", "--print", "--from", video])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(after[:2]) - sum(before[:2])


def of_mediapipe(pictures):
    with mediapipe.solutions.face_mesh.FaceMesh() as mesh:
        start = time.process_time()
        for picture in pictures:
            mesh.process(picture)
        return time.process_time() - start


if __name__ == "__main__":
    head = Head()
    turn = [head.picture((0.002 * yaw, 0.8, yaw)) for yaw in range(-30, 30, 4)]
    cases = {
        "still": turn[7:8],
        "turning": turn + turn[::-1],
        "absent": [head.picture((9, 1, 0))],
    }
    print("Share of a core at 30 pictures a second, of 640 by 480 pixels.\n")
    print("| Head | `track` | MediaPipe |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        for name, part in cases.items():
            pictures, video = part * (FRAMES // len(part)), Path(folder, "video.y4m")
            video.write_bytes(b"".join([HEADER, *frames(pictures, 4)]))
            own, peer = (
                30 * s / FRAMES for s in (of_widthpot(video), of_mediapipe(pictures))
            )
            print(f"| {name} | {own:.0%} | {peer:.0%} |")
