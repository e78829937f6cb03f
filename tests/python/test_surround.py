"""Surround files against the EBU's renderer, and against ffmpeg."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import render, run

EAR = os.environ.get("WIDTHPOT_EAR_PYTHON")
needs_ear = pytest.mark.skipif(not EAR, reason="WIDTHPOT_EAR_PYTHON is not set")
RATE = 8000
FRAMES_PER_DEGREE = 1600
FRONT = "M+030 M-030 M+000 LFE"
# In WAV's order, as BS.2051 names them, and then as ffmpeg does.
LAYOUTS = {
    "5.0": ("0+5+0", "M+030 M-030 M+000 M+110 M-110", "5.0"),
    "5.1": ("0+5+0", f"{FRONT} M+110 M-110", "5.1"),
    "7.1": ("0+7+0", f"{FRONT} M+135 M-135 M+090 M-090", "7.1"),
    "5.1.4": (
        "4+5+0",
        f"{FRONT} M+110 M-110 U+030 U-030 U+110 U-110",
        "FL+FR+FC+LFE+BL+BR+TFL+TFR+TBL+TBR",
    ),
    "7.1.4": (
        "4+7+0",
        f"{FRONT} M+135 M-135 M+090 M-090 U+045 U-045 U+135 U-135",
        "FL+FR+FC+LFE+BL+BR+SL+SR+TFL+TFR+TBL+TBR",
    ),
}


def ear(system, elevation):
    command = [EAR, Path(__file__).parent / "ear/gains.py", system, str(elevation)]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return found["names"], np.array(found["gains"])


def gains(folder, frames, *options):
    soundfile.write(folder / "one.wav", np.full(frames, 0.5), RATE, "FLOAT")
    return 2 * render(folder, folder / "one.wav", *options)[0]


@needs_ear
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_same_loudspeakers_sound_as_in_the_ebus_renderer(tmp_path, layout):
    system, order, _ = LAYOUTS[layout]
    options = [f"--set=layout={layout}", "--sweep=position=-180..180"]
    own = gains(tmp_path, 360 * FRAMES_PER_DEGREE, *options)
    own = own[FRAMES_PER_DEGREE // 2 :: FRAMES_PER_DEGREE]
    names, theirs = ear(system, 0)
    expected = np.zeros_like(own)
    expected[:, [order.split().index(name) for name in names]] = theirs
    assert np.array_equal(own > 1e-4, expected > 1e-4)
    # The rear pair of 5.1 stands 140 degrees apart.
    is_near = (np.abs(np.arange(-179.5, 180)) < 110) | layout.startswith("7")
    errors = np.abs(own - expected).max(axis=1)
    print(f"{layout}: {errors[is_near].max():.3f}, and {errors.max():.3f} anywhere")
    assert errors[is_near].max() < 0.07


@needs_ear
@pytest.mark.parametrize("order", "123")
def test_ambisonic_gains_are_the_ebus(tmp_path, order):
    _, theirs = ear(order, 15)
    for index in range(0, 360, 47):
        options = [f"--set=layout=ambix{order}", f"--set=position={index - 179.5}"]
        own = gains(tmp_path, 8, *options, "--set=height=0.5")[0]
        assert np.abs(own - theirs[index]).max() < 1e-6


def layout_of(path):
    entries = ["-show_entries", "stream=channel_layout", "-of", "default=nw=1:nk=1"]
    command = ["ffprobe", "-v", "error", *entries, path]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize("layout", [*LAYOUTS, "ambix1", "ambix3"])
def test_ffprobe_reads_the_layout_of_what_is_written(tmp_path, layout):
    expected = LAYOUTS[layout][2] if layout in LAYOUTS else "unknown"
    for ending in ["wav", "flac"] if len(layout) == 3 else ["wav"]:
        path = tmp_path / f"out.{ending}"
        assert run(tmp_path, "identify", f"--set=layout={layout}", "-o", path).stdout
        found = layout_of(path)
        assert found.strip() == layout or expected in found


@pytest.mark.parametrize("ending", ["wav", "flac", "ogg", "opus"])
def test_ffmpegs_7_1_comes_in_with_every_channel_in_its_place(tmp_path, ending):
    tones = "|".join(
        f"0.1*sin(2*PI*{hz}*t)" for hz in [300, 400, 500, 60, 600, 700, 800, 900]
    )
    source = ["-f", "lavfi", "-i", f"aevalsrc={tones}:c=7.1:s=48000:d=1"]
    path, out = tmp_path / f"in.{ending}", tmp_path / "out.wav"
    subprocess.run(["ffmpeg", "-v", "error", *source, path], check=True)
    assert run(tmp_path, "render", path, "--set=layout=7.1", "-o", out).stderr == ""
    spectra = np.abs(np.fft.rfft(soundfile.read(out)[0], 48000, axis=0))
    assert spectra.argmax(axis=0).tolist() == [300, 400, 500, 60, 600, 700, 800, 900]
    result = run(
        tmp_path, "render", path, "--set=layout=7.1", "--set=bus_order=film", "-o", out
    )
    assert "names its channels otherwise" in result.stderr
