"""Container, codec, depth, byte order, channel layout and writer, crossed.

For each file, whole and cut off, Widthpot gives ffmpeg's samples in ffmpeg's order, or
refuses with the true cause. A seeded sample is run, and every case if
WIDTHPOT_EVERY_FILE is set. With `-s`, it prints the counts.
"""

import os
import random
import re
import shutil
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import product

import numpy as np
import pytest
import soundfile
from command_line import run
from ffmpeg import by_ffmpeg, ffmpeg, tones

pytestmark = pytest.mark.skipif(
    not (shutil.which("ffmpeg") and shutil.which("sox")), reason="no ffmpeg or sox"
)

SAMPLE = 120
# The channels of each, and the settings at which they pass unchanged.
BED = "--set=widening=natural --set=layout="
LAYOUTS = {
    "mono": (1, "--set=source=c"),
    "stereo": (2, "--set=widening=natural --output=stereo"),
    "5.0": (5, "--width=60"),
    "5.1": (6, BED + "5.1"),
    "7.1": (8, BED + "7.1"),
}

PCM = [
    f"pcm_{depth}{order}"
    for depth in ["s16", "s24", "s32", "f32", "f64"]
    for order in ["le", "be"]
]
PCM += ["pcm_u8", "pcm_s8", "pcm_alaw", "pcm_mulaw"]
AAC = "aac -aac_pns 0"
FRAGMENTS = " -movflags +empty_moov -frag_duration 50000"
IN_MP4 = [AAC, "alac", "flac -strict -2", "libmp3lame", "libopus", "ac3"]
IN_MOV = [*PCM, AAC, "alac", "libmp3lame", "adpcm_ima_qt"]
BY_FFMPEG = {
    "wav": [*PCM, "adpcm_ms", "adpcm_ima_wav", "libmp3lame"],
    "wav -rf64 always": PCM,
    "w64": PCM,
    "aiff": [*PCM, "adpcm_ima_qt"],
    "caf": [*PCM, "alac", "adpcm_ima_qt"],
    "mov": IN_MOV,
    "mov -movflags +faststart": IN_MOV,
    "mov" + FRAGMENTS: IN_MOV,
    "mp4": IN_MP4,
    "mp4 -movflags +faststart": IN_MP4,
    "mp4" + FRAGMENTS: IN_MP4,
    "flac": ["flac -sample_fmt s16", "flac -sample_fmt s32"],
    "ogg": ["libvorbis", "libopus", "flac"],
    "mp3": ["libmp3lame", "libmp3lame -q:a 2"],
    "adts": [AAC],
}
SOX_PCM = [f"-e signed -b {bits}" for bits in (8, 16, 24, 32)]
SOX_PCM += ["-e float -b 32", "-e float -b 64", "-e unsigned -b 8", "-e a-law"]
BY_SOX = {
    **dict.fromkeys(["wav", "wav -B", "wavpcm", "aiff", "aifc", "caf", "w64"], SOX_PCM),
    "flac": ["-b 8", "-b 16", "-b 24"],
    "ogg": ["-C 5"],
}
BY_LIBSNDFILE = {
    f"{container} {order}": [
        subtype
        for subtype in soundfile.available_subtypes(container)
        if soundfile.check_format(container, subtype, order)
        and not subtype.startswith(("DWVW", "MPEG_LAYER_I"))
    ]
    for container in ["WAV", "WAVEX", "RF64", "W64", "AIFF", "CAF", "FLAC", "OGG"]
    for order in ["FILE", "BIG" if container[0] in "WR" else "LITTLE"]
}
BY_LIBSNDFILE["MP3 FILE"] = ["MPEG_LAYER_III"]

LOSSY = re.compile("aac|mp3|mpeg|opus|vorbis|ac3|adpcm|-C", re.IGNORECASE)
# The codecs that may be refused, and how the message has to name each.
NOT_READ = {
    "adpcm": "ADPCM|ima4",
    "gsm": "GSM|gsm",
    "g72": "ADPCM",
    "ac3": "Dolby Digital",
    "libmp3lame": "MP3 inside WAV",
    "aac": "AAC of more than two channels",
}


@dataclass
class Case:
    writer: str
    container: str
    codec: str
    layout: str

    def write(self, path, audio, rate):
        """False if this writer cannot make such a file."""
        raw, channels = audio.astype("<f4").tobytes(), audio.shape[1]
        try:
            if self.writer == "ffmpeg":
                source = f"-f f32le -ar {rate} -channel_layout {self.layout} -i -"
                line = f"{source} -ac {channels} -c:a {self.codec} -f {self.container}"
                ffmpeg(*line.split(), path, data=raw)
            elif self.writer == "sox":
                source = f"sox -R -t f32 -r {rate} -c {channels} -"
                line = f"{source} {self.codec} -t {self.container}"
                subprocess.run(
                    [*line.split(), path], input=raw, capture_output=True, check=True
                )
            else:
                container, order = self.container.split()
                soundfile.write(path, audio, rate, self.codec, order, container)
        except (subprocess.CalledProcessError, soundfile.LibsndfileError):
            return False
        return True

    def is_true_cause(self, message):
        return any(
            codec in self.codec.lower() and re.search(words, message)
            for codec, words in NOT_READ.items()
        )


CASES = [
    Case(writer, container, codec, layout)
    for writer, table in [
        ("ffmpeg", BY_FFMPEG),
        ("sox", BY_SOX),
        ("libsndfile", BY_LIBSNDFILE),
    ]
    for container, codecs in table.items()
    for codec, layout in product(codecs, LAYOUTS)
]


def by_widthpot(path, layout):
    """The samples, or None if they are refused, and the messages."""
    (channels, settings), out = LAYOUTS[layout], path.with_suffix(".out.wav")
    result = run(path.parent, "render", path, *settings.split(), "-o", out)
    assert result.returncode in (0, 1), result.stderr
    if result.returncode:
        return None, result.stderr
    audio = soundfile.read(out)[0]
    return (audio[:, 2:3] if channels == 1 else audio), result.stderr


def reference(path, case, audio):
    """ffmpeg's reading, unless that is noise in place of the tones."""
    try:
        decoded = by_ffmpeg(path, audio.shape[1])
        if case.writer == "ffmpeg" or np.median(np.abs(np.diff(decoded[:, 0]))) < 0.02:
            return decoded
    except (subprocess.CalledProcessError, ValueError):
        assert case.writer != "ffmpeg"
    try:
        # sox leaves some floats 2**31 times too large. Widthpot stops at +60 dBFS.
        return soundfile.read(path, always_2d=True)[0].clip(-1000, 1000)
    except soundfile.LibsndfileError:
        return None


def outcomes(number, folder):
    case, rng = CASES[number], random.Random(number)
    rate = 48_000 if "opus" in case.codec.lower() else rng.choice([44_100, 48_000])
    written = tones(rng.randrange(20_000, 30_000), LAYOUTS[case.layout][0])
    path = folder / f"{number}.sound"
    if not case.write(path, written, rate):
        return []
    whole, message = by_widthpot(path, case.layout)
    if whole is None:
        assert case.is_true_cause(message), message
    else:
        assert not re.search("cut off|damaged|never finished", message), message
        expected, is_lossy = reference(path, case, written), LOSSY.search(case.codec)
        if expected is None:
            expected, is_lossy = written, True
        # ffmpeg leaves a coder's padding in, and takes that of Wave64 for audio.
        longest = max(len(written), len(expected))
        assert min(len(written), len(expected)) <= len(whole) <= longest
        shared = min(len(whole), len(expected))
        error = np.abs(whole[:shared] - expected[:shared]).max()
        assert error < (0.015 if is_lossy else 1e-6), error

    data = path.read_bytes()
    path.write_bytes(data[: int(len(data) * rng.uniform(0.3, 0.8))])
    part, message = by_widthpot(path, case.layout)
    if part is None:
        assert "cut off" in message or case.is_true_cause(message), message
    elif len(part) < len(whole):
        assert "cut off" in message, message
        np.testing.assert_allclose(part[:-1], whole[: len(part) - 1], atol=1e-6)
    return [
        "whole, refused" if whole is None else "whole, read",
        "cut off, refused" if part is None else "cut off, read",
    ]


def test_each_file_gives_ffmpegs_samples_or_the_true_cause(tmp_path):
    numbers, faults = range(len(CASES)), []
    if not os.environ.get("WIDTHPOT_EVERY_FILE"):
        numbers = random.Random(1).sample(numbers, SAMPLE)

    def attempt(number):
        try:
            return outcomes(number, tmp_path)
        except AssertionError as fault:
            faults.append(f"{number} {CASES[number]}: {str(fault)[:200]!r}")
            return []

    with ThreadPoolExecutor(2) as pool:
        counts = Counter(name for names in pool.map(attempt, numbers) for name in names)
    print(dict(counts), *faults, sep="\n")
    assert not faults
    assert counts["whole, read"] > len(numbers) / 2
