"""SOFA files through `widthpot render`, against h5py and NumPy."""

import h5py
import numpy as np
import pytest
import soundfile
from command_line import ROOT, corpus_index, refusal, render, run

# SOFA's azimuth is positive to the left.
AZIMUTHS = np.array([60.0, 30.0, 0.0, 330.0, 300.0])
SPACING = 8192


def clicks(folder, rate):
    audio = np.zeros((5 * SPACING, 5))
    audio[np.arange(5) * SPACING, np.arange(5)] = 0.25
    soundfile.write(folder / "clicks.wav", audio, rate, "FLOAT")
    return folder / "clicks.wav"


def heard(folder, sofa, rate, *more):
    """The response of each loudspeaker at each ear."""
    options = [
        "--output=headphones",
        "--width=60",
        "--set=eq=off",
        "--hrir",
        sofa,
        *more,
    ]
    audio, _ = render(folder, clicks(folder, rate), *options)
    return audio[: 5 * SPACING].reshape(5, SPACING, 2).transpose(0, 2, 1)


def error_db(actual, responses, delays=0, ratio=1.0):
    """Against the responses after their delays, with one fitted gain and one whole delay."""
    size = 2 * SPACING
    omega = 2 * np.pi * np.fft.rfftfreq(size)
    inside = omega < (
        0.8 if ratio != 1 or np.any(np.mod(delays, 1)) else 2
    ) * np.pi * min(1, 1 / ratio)
    spectra = np.fft.rfft(responses, round(size / ratio))[..., : inside.sum()]
    expected = spectra * np.exp(
        -1j * omega[inside] * ratio * np.asarray(delays)[..., None]
    )
    actual = np.fft.rfft(actual, size)[..., inside]
    cross = (actual * expected.conj()).sum(axis=(0, 1))
    shift = ratio * np.arange(-700, 40)
    turns = np.exp(1j * np.outer(shift, omega[inside]))
    expected = expected * turns[np.argmax((turns @ cross).real)].conj()
    gain = np.vdot(expected, actual).real / np.vdot(expected, expected).real
    return 10 * np.log10(
        np.sum(np.abs(actual - gain * expected) ** 2) / np.sum(np.abs(actual) ** 2)
    )


@pytest.fixture(scope="module")
def kemar():
    """The horizontal responses, by azimuth in steps of 5°."""
    with h5py.File(ROOT / "assets/kemar.sofa") as file:
        return file["Data.IR"][:][file["SourcePosition"][:, 1] == 0]


def at(kemar, azimuths):
    return kemar[np.round(np.mod(azimuths, 360) / 5).astype(int)]


def spherical(azimuths, metres=1.4):
    return np.stack([azimuths, 0 * azimuths, metres + 0 * azimuths], axis=1)


def cartesian(azimuths):
    return 2 * np.stack(
        [np.cos(np.radians(azimuths)), np.sin(np.radians(azimuths)), 0 * azimuths],
        axis=1,
    )


def write(folder, responses, places, kind="spherical", attributes=None, **variables):
    with h5py.File(folder / "set.sofa", "w") as file:
        for key, text in {
            "SOFAConventions": "SimpleFreeFieldHRIR",
            "DataType": "FIR",
            **(attributes or {}),
        }.items():
            file.attrs[key] = np.bytes_(text)
        for name, values in {
            "Data.IR": responses,
            "Data.SamplingRate": [44_100.0],
            **variables,
        }.items():
            file[name] = values
        file["SourcePosition"] = places
        file["SourcePosition"].attrs["Type"] = np.bytes_(kind)
    return folder / "set.sofa"


def test_every_way_to_give_the_positions_sounds_the_same(kemar, tmp_path):
    five = at(kemar, AZIMUTHS)
    ahead = cartesian(np.zeros(1))
    forms = {
        "signed, f32": lambda: write(
            tmp_path, five.astype("f4"), spherical((AZIMUTHS + 180) % 360 - 180)
        ),
        "cartesian": lambda: write(tmp_path, five, cartesian(AZIMUTHS), "cartesian"),
        "two distances": lambda: write(
            tmp_path,
            np.r_[five[::-1], five],
            np.r_[spherical(AZIMUTHS, 0.3), spherical(AZIMUTHS, 1.5)],
        ),
        "turning listener": lambda: write(
            tmp_path, five, ahead, "cartesian", ListenerView=cartesian(-AZIMUTHS)
        ),
        "emitters": lambda: write(
            tmp_path,
            five.transpose(1, 0, 2)[None],
            0 * ahead,
            "cartesian",
            {"DataType": "FIRE"},
            EmitterPosition=cartesian(AZIMUTHS)[..., None],
        ),
        "emitters of a turned source": lambda: write(
            tmp_path,
            five.transpose(1, 2, 0)[None],
            0 * ahead,
            "cartesian",
            {"DataType": "FIR-E"},
            EmitterPosition=cartesian(AZIMUTHS - 90)[..., None],
            SourceView=[[0.0, 1.0, 0.0]],
        ),
    }
    for name, form in forms.items():
        assert error_db(heard(tmp_path, form(), 44_100), five) < -100, name


@pytest.mark.parametrize(
    ("rate", "fraction", "bound"),
    [(44_100, 0, -100), (44_100, 0.37, -60), (88_200, 0, -60)],
)
def test_long_delays_are_applied_and_scaled(rate, fraction, bound, kemar, tmp_path):
    five, delays = (
        at(kemar, AZIMUTHS),
        600 + np.arange(10).reshape(5, 2) * (3 + fraction),
    )
    responses = heard(
        tmp_path,
        write(tmp_path, five, spherical(AZIMUTHS), **{"Data.Delay": delays}),
        rate,
    )
    assert error_db(responses, five, delays, rate / 44_100) < bound
    assert np.abs(responses).argmax(axis=2).min() < 0.002 * rate, (
        "the shared delay is not latency"
    )


def test_missing_directions_are_interpolated(kemar, tmp_path):
    azimuths = np.array([-85.0, -70, -55, -40, -25, -10, 5, 25, 35, 50, 65, 80])
    responses = heard(
        tmp_path, write(tmp_path, at(kemar, azimuths), spherical(azimuths)), 44_100
    )
    assert error_db(responses, at(kemar, AZIMUTHS)) < -20


def test_what_is_no_head_is_refused_with_its_cause(kemar, tmp_path):
    five, places, source = (
        at(kemar, AZIMUTHS),
        spherical(AZIMUTHS),
        clicks(tmp_path, 44_100),
    )

    def changed(change):
        path = write(tmp_path, five, places)
        path.write_bytes(change(path.read_bytes()))
        return path

    def huge():
        path = write(tmp_path, five, places)
        with h5py.File(path, "a") as file:
            del file["Data.IR"]
            file.create_dataset(
                "Data.IR", (100_000, 2, 100_000), "f8", chunks=(1, 2, 100)
            )
        return path

    cases = {
        "headphone": lambda: write(
            tmp_path, five, places, attributes={"SOFAConventions": "SimpleHeadphoneIR"}
        ),
        "frequency-domain": lambda: write(
            tmp_path, five, places, attributes={"DataType": "TF"}
        ),
        "1 receivers": lambda: write(tmp_path, five[:, :1], places),
        "no measurement near": lambda: write(tmp_path, five, spherical(AZIMUTHS + 180)),
        "not numbers": lambda: write(tmp_path, five * np.nan, places),
        "silent": lambda: write(tmp_path, five * 0, places),
        "sample rate": lambda: write(
            tmp_path, five, places, **{"Data.SamplingRate": [0.0]}
        ),
        "the limit is": huge,
        "absurdly large": lambda: write(
            tmp_path, five, places, ListenerPosition=[[0, 1e308, 0]]
        ),
        "with their delays": lambda: write(
            tmp_path, five, places, **{"Data.Delay": [[1e11, 1e11]]}
        ),
        "trim the responses' start": lambda: write(
            tmp_path, np.concatenate([np.full((5, 2, 9000), 1e-5), five], 2), places
        ),
        "so shorten them": lambda: write(
            tmp_path,
            np.pad(five.astype("f4"), [(0, 0), (0, 0), (0, 1_000_000)]),
            places,
            **{"Data.SamplingRate": [192_000.0]},
        ),
        "web page": lambda: changed(lambda _: b"\n<!DOCTYPE html>"),
        "empty": lambda: changed(lambda _: b""),
        "cut off": lambda: changed(lambda whole: whole[:9000]),
    }
    for cause, make in cases.items():
        message = refusal(tmp_path, source, "--hrir", make())
        assert cause in message and "set.sofa" in message


@pytest.mark.parametrize("entry", corpus_index("sofa"))
def test_the_corpus_renders_or_is_refused(entry, tmp_path):
    if entry["data_type"] != "FIR":
        cause = {"TF": "frequency-domain", "FIR-E": "no measurement near"}[
            entry["data_type"]
        ]
        assert cause in refusal(
            tmp_path, clicks(tmp_path, 48_000), "--hrir", entry["path"]
        )
        return
    with h5py.File(entry["path"]) as file:
        places, responses = file["SourcePosition"][:], file["Data.IR"][:]
        delays = np.broadcast_to(file["Data.Delay"][:], responses.shape[:2])
    away = np.abs((places[:, 0] - AZIMUTHS[:, None] + 180) % 360 - 180) + np.abs(
        places[:, 1]
    )
    rows, measured = away.argmin(axis=1), away.min(axis=1) < 0.01
    actual = heard(tmp_path, entry["path"], int(entry["rate_hz"]))
    assert measured.sum() >= 3
    bound = -60 if np.any(delays % 1) else -90
    assert (
        error_db(actual[measured], responses[rows[measured]], delays[rows[measured]])
        < bound
    )

    mirrored = "MIRRORED" in entry["note"]
    arguments = [
        clicks(tmp_path, 48_000),
        "--hrir",
        entry["path"],
        "--output=headphones",
        "--set=room=live",
    ]
    messages = run(tmp_path, "render", *arguments, "-o", tmp_path / "room.wav").stderr
    assert ("mirrored" in messages, "room already" in messages) == (
        mirrored,
        "BRIR" in entry["note"],
    )
    ears = heard(
        tmp_path, entry["path"], 48_000, "--set=eq=on", *["--swap-ears"] * mirrored
    )
    left, right = np.sum(ears[4] ** 2, axis=1)
    assert right > 2 * left


def test_an_array_at_radius_zero_and_a_cartesian_up_beside_a_spherical_view(
    kemar, tmp_path
):
    five, centre = at(kemar, AZIMUTHS), np.zeros((1, 3))
    array = write(
        tmp_path,
        five.transpose(1, 0, 2)[None],
        centre,
        attributes={"SOFAConventions": "MultiSpeakerBRIR", "DataType": "FIRE"},
        EmitterPosition=cartesian(AZIMUTHS)[..., None],
    )
    assert error_db(heard(tmp_path, array, 44_100), five) < -100
    for up in ([0.0, 0, 1], [0.0, 90, 1]):
        turning = write(
            tmp_path,
            five,
            spherical(np.zeros(1)),
            ListenerView=spherical(-AZIMUTHS, 1),
            ListenerUp=[up],
        )
        with h5py.File(turning, "a") as file:
            file["ListenerView"].attrs["Type"] = np.bytes_("spherical")
        assert error_db(heard(tmp_path, turning, 44_100), five) < -100
    no_distance = write(tmp_path, five, spherical(AZIMUTHS, 0))
    assert error_db(heard(tmp_path, no_distance, 44_100), five) < -100


def test_responses_that_would_be_too_long_at_the_files_rate_are_refused(tmp_path):
    responses = np.zeros((5, 2, 3 * 44_100), np.float32)
    responses[..., [0, -1]] = 0.5
    sofa = write(tmp_path, responses, spherical(AZIMUTHS))
    options = ["--output=headphones", "--hrir", sofa]
    message = refusal(tmp_path, clicks(tmp_path, 384_000), *options)
    assert "at 384 kHz the limit is 2.6 s" in message
