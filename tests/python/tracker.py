"""A head tracker made with python-osc, which sends over loopback.

The CLAP host tests run it as `tracker.py PORT KIND YAW`, until they close its input.
"""

import math
import random
import socket
import struct
import sys
import threading

from pythonosc.osc_bundle_builder import IMMEDIATELY, OscBundleBuilder
from pythonosc.osc_message_builder import build_msg

MAX_REPEATS = 6000


def packets(kind, yaw):
    if kind == "bundle":
        bundle = OscBundleBuilder(IMMEDIATELY)
        bundle.add_content(build_msg("/ypr", [yaw, 0, 0]))
        bundle.add_content(build_msg("/battery", 0.5))
        return [bundle.build().dgram]
    if kind == "flood":
        nonsense = [random.Random(1).randbytes(size) for size in (1, 47, 49, 9000)]
        nonsense.append(build_msg("/yaw", math.nan).dgram)
        nonsense.append(struct.pack("<6d", *[math.inf] * 6))
        return (nonsense + packets("yaw", yaw)) * 50
    half = math.radians(yaw / 2)
    quaternion = [math.cos(half), 0.0, 0.0, math.sin(half)]
    single = {
        "ypr": build_msg("/SceneRotator/ypr", [float(yaw), 5.0, -5.0]).dgram,
        "yaw": build_msg("/yaw", yaw).dgram,
        "quaternion": build_msg("/bridge/quat", quaternion).dgram,
        "opentrack": struct.pack("<6d", 0, 3, 0, yaw, 1, 1),
    }
    return [single[kind]]


def send(port, kind, yaw):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for packet in packets(kind, yaw):
            sender.sendto(packet, ("127.0.0.1", port))


if __name__ == "__main__":
    reader = threading.Thread(target=sys.stdin.read, daemon=True)
    reader.start()
    for _ in range(MAX_REPEATS):
        send(int(sys.argv[1]), sys.argv[2], int(sys.argv[3]))
        reader.join(0.01)
        if not reader.is_alive():
            break
