"""ffmpeg, as a writer of test files and as the reader to compare with."""

import subprocess

import numpy as np


def tones(frames, channels):
    return 0.2 * np.sin(np.outer(np.arange(frames), 0.01 + 0.011 * np.arange(channels)))


def ffmpeg(*arguments, data=b""):
    command = ["ffmpeg", "-v", "error", "-y", *map(str, arguments)]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def by_ffmpeg(path, channels):
    raw = ffmpeg("-i", path, "-f", "f32le", "-")
    return np.frombuffer(raw, "<f4").reshape(-1, channels)
