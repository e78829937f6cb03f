"""`render --headphones`, against biquads from the Audio EQ Cookbook's own formulas."""

import numpy as np
import pytest
import soundfile
from command_line import ROOT, refusal, render

# Leaves a stereo file as it is.
STRAIGHT = ["--set=widening=natural", "--output=stereo"]
HZ = np.geomspace(20, 16_000, 700)
PARAMETRIC = [
    ("LSC", 105, 6.5, 0.7),
    ("PK", 28, -3, 4),
    ("PK", 190, -2.8, 0.5),
    ("PK", 3300, -4.1, 3.9),
    ("PK", 5900, 5.2, 6),
    ("PK", 13_000, -7, 2),
    ("HSC", 10_000, -2.5, 0.7),
]
FIXED_BANDS = [("PK", 31.25 * 2**n, (-1) ** n * (6 - n / 2), 1.41) for n in range(10)]
GRAPH = np.array(
    [
        [20, -1],
        [38, 0],
        [63, -4],
        [200, -9],
        [2000, -5],
        [3100, -9],
        [3300, -4],
        [19_871, -16],
    ]
)


def cookbook(kind, hz, gain, q):
    a, w = 10 ** (gain / 40), 2 * np.pi * hz / 48_000
    cos, alpha = np.cos(w), np.sin(w) / (2 * q)
    poles = [1 + alpha, -2 * cos, 1 - alpha]
    if kind == "PK":
        zeros = [1 + alpha * a, -2 * cos, 1 - alpha * a]
        poles = [1 + alpha / a, -2 * cos, 1 - alpha / a]
    elif kind in ("LSC", "HSC"):
        way, beta = 1 if kind == "LSC" else -1, 2 * np.sqrt(a) * alpha
        less, more = a + 1 - way * (a - 1) * cos, a + 1 + way * (a - 1) * cos
        zeros = a * np.array(
            [less + beta, 2 * (way * (a - 1) - (a + 1) * cos), less - beta]
        )
        poles = [more + beta, -2 * (way * (a - 1) + (a + 1) * cos), more - beta]
    else:
        zeros = {
            "HP": np.array([1, -2, 1]) * (1 + cos) / 2,
            "LP": np.array([1, 2, 1]) * (1 - cos) / 2,
            "NO": [1, -2 * cos, 1],
        }[kind]
    z = np.exp(2j * np.pi * HZ / 48_000)
    return 20 * np.log10(abs(np.polyval(zeros, z) / np.polyval(poles, z)))


def of_filters(preamp, filters):
    lines = [
        f"Filter {n}: ON {kind} Fc {hz:g} Hz Gain {gain} dB Q {q}"
        for n, (kind, hz, gain, q) in enumerate(filters)
    ]
    text = "\n".join([f"Preamp: {preamp} dB", *lines, ""])
    return text, preamp + sum(cookbook(*one) for one in filters)


def q_of_slope(gain, slope):
    a = 10 ** (gain / 40)
    return ((a + 1 / a) * (1 / slope - 1) + 2) ** -0.5


# As Equalizer APO's source has them: a bare shelf's slope is 0.9, and one with a slope is given by its corner.
SHELVES = (
    (
        "Preamp: -8 dB\nFilter: ON LS Fc 80 Hz Gain 4 dB\nFilter: ON HS 6dB Fc 9000 Hz Gain -6 dB\n"
        "Filter: ON PK Fc 1000 Hz Gain 3 dB BW Oct 1\nFilter: ON HP Fc 15 Hz\nFilter: ON LP Fc 19000 Hz\n"
    ),
    cookbook("LSC", 80, 4, q_of_slope(4, 0.9))
    + cookbook("HSC", 9000 / 10 ** (6 / 40), -6, q_of_slope(-6, 0.5))
    + cookbook("PK", 1000, 3, 1.41)
    + cookbook("HP", 15, 0, 0.5**0.5)
    + cookbook("LP", 19_000, 0, 0.5**0.5)
    - 8,
)
FILES = {
    "parametric": of_filters(-6.6, PARAMETRIC),
    "fixed bands": of_filters(-7, FIXED_BANDS),
    "shelves": SHELVES,
    "notch": ("Filter: ON NO Fc 7000 Hz", cookbook("NO", 7000, 0, 30)),
    "graphic": (
        "GraphicEQ: " + "; ".join(f"{hz} {db}" for hz, db in GRAPH),
        np.interp(np.log(HZ), np.log(GRAPH[:, 0]), GRAPH[:, 1]),
    ),
}


def decibels(taps, rate):
    size = 1 << (8 * rate).bit_length()
    spectrum = 20 * np.log10(abs(np.fft.rfft(taps, size)) + 1e-12)
    return np.interp(HZ, np.fft.rfftfreq(size, 1 / rate), spectrum)


def response(folder, correction, rate):
    soundfile.write(folder / "click.wav", np.eye(64, 1) * [0.5, 0.5], rate, "FLOAT")
    return (
        2
        * render(folder, folder / "click.wav", *STRAIGHT, "--headphones", correction)[
            0
        ].T
    )


@pytest.mark.parametrize("name", FILES)
def test_it_follows_the_files_curve_at_every_rate_with_no_latency(tmp_path, name):
    text, wanted = FILES[name]
    (tmp_path / "eq.txt").write_text(text)
    for rate in (32_000, 44_100, 48_000, 96_000, 192_000):
        for ear in response(tmp_path, tmp_path / "eq.txt", rate):
            error = abs(decibels(ear, rate) - wanted)[wanted > -30].max()
            assert error < 0.1 and abs(ear).argmax() < rate / 20_000
        print(f"{name} at {rate} Hz: {error:.3f} dB, {len(ear)} taps")


def test_a_late_linear_phase_response_keeps_each_ears_curve_and_loses_its_delay(
    tmp_path,
):
    bins = np.fft.rfftfreq(16_384, 1 / 44_100)
    gains = [
        np.interp(bins, HZ, FILES[name][1]) - 1 for name in ("parametric", "graphic")
    ]
    taps = np.roll(np.fft.irfft(10 ** (np.array(gains) / 20)), 8192, 1) * np.hanning(
        16_384
    )
    soundfile.write(tmp_path / "ir.wav", taps.T, 44_100, "PCM_24")
    for rate in (44_100, 96_000):
        for ear, own in zip(
            response(tmp_path, tmp_path / "ir.wav", rate), taps, strict=True
        ):
            error = abs(decibels(ear, rate) - decibels(own, 44_100)).max()
            print(f"{error:.3f} dB at {rate} Hz")
            assert error < 0.1 and abs(ear).argmax() < 3


def test_a_loud_master_is_not_clipped_by_a_file_with_no_preamp(tmp_path):
    song, rate = soundfile.read(ROOT / "crates/files/assets/song.ogg")
    soundfile.write(tmp_path / "loud.wav", np.clip(12 * song, -1, 1), rate, "FLOAT")
    for text in (of_filters(0, PARAMETRIC)[0], "Filter: ON HP Fc 60 Hz"):
        (tmp_path / "eq.txt").write_text(text)
        output, _ = render(
            tmp_path,
            tmp_path / "loud.wav",
            *STRAIGHT,
            "--headphones",
            tmp_path / "eq.txt",
        )
        assert 0.5 < abs(output).max() <= 1


def test_what_is_no_correction_is_refused(tmp_path):
    song = ROOT / "crates/files/assets/song.ogg"
    (tmp_path / "eq.txt").write_text(FILES["graphic"][0])
    soundfile.write(tmp_path / "four.wav", np.eye(64, 4), 48_000)
    for options, cause in [
        ([song], "no impulse response"),
        ([tmp_path / "four.wav"], "4 channels"),
        ([tmp_path / "absent.txt"], "no such file"),
        ([tmp_path / "eq.txt", "--output", "speakers"], "--output headphones"),
    ]:
        assert cause in refusal(tmp_path, song, "--headphones", *options)
