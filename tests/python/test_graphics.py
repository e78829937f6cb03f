"""The editor without OpenGL, against the editor with it."""

import re
import subprocess
import time
from contextlib import ExitStack

import numpy as np
import pytest
from command_line import PROGRAM
from desktop import Desktop, needs_desktop, wait_for

pytestmark = needs_desktop
PURPLE = [0xA7, 0x78, 0xFF]
# Options of the X server, and variables that keep EGL from finding a driver.
NO_OPENGL = (["-extension", "GLX"], {"__EGL_VENDOR_LIBRARY_FILENAMES": "/dev/null"})
SYSTEMS = {
    "OpenGL [2-9]": ([], {}),
    "Software, with no OpenGL: WIDTHPOT": ([], {"WIDTHPOT_GRAPHICS": "software"}),
    "Software, with no OpenGL: (?!WIDTHPOT)": NO_OPENGL,
}


def start(folders, stack, system):
    desktop = Desktop(folders.mktemp("home"), stack, *system[0])
    desktop.environment.update(system[1])
    return desktop


def settled(desktop):
    def still():
        before = desktop.picture()
        time.sleep(1.5)
        is_drawn = (before == PURPLE).all(axis=2).sum() > 1000
        return is_drawn and np.array_equal(before, desktop.picture()) and [before]

    return wait_for("a still picture", still)[0]


def test_software_draws_what_opengl_does_and_plays_a_round(tmp_path_factory):
    pictures = []
    for system in [([], {}), NO_OPENGL]:
        with ExitStack() as stack:
            desktop = start(tmp_path_factory, stack, system)
            desktop.open_trainer()
            pictures.append(settled(desktop))
            wait_for(
                "an answer",
                lambda own=desktop: own.xdotool("key", "Return") or own.logged(),
            )
    difference = np.abs(pictures[0] - pictures[1]).max(axis=2)
    assert difference.max() <= 4


@pytest.mark.parametrize("expected", SYSTEMS)
def test_doctor_names_the_graphics_and_counts_frames(tmp_path_factory, expected):
    with ExitStack() as stack:
        desktop = start(tmp_path_factory, stack, SYSTEMS[expected])
        report = subprocess.check_output(
            [PROGRAM, "doctor"], env=desktop.environment, text=True
        )
    assert re.search(rf"Graphics +{expected}.*\n +Frames in each second: ", report), (
        report
    )
    assert re.search(r"(?s)Sound cards +.*alsa:default", report), report
