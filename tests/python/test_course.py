"""The whole course in the real window, for a learner and for a guesser.

The learner knows only what a person would: the words on the screen, and the sound that
reaches the sound card. It learns each lesson's sounds from the demonstration.
It takes ten minutes, so it runs only if WIDTHPOT_SCREENSHOTS names a folder.
"""

import os
import random
import re
import signal
import subprocess
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from desktop import ScreenReader, needs_desktop, wait_for

RATE = 48000
# Long enough that the part of the music does not matter.
LISTENED_SECONDS = 24
FOLDER = os.environ.get("WIDTHPOT_SCREENSHOTS")
FAULTS = [
    "Untouched",
    "Mono",
    "Swapped",
    "Inverted",
    "Off centre",
    "Delayed",
    "Too wide",
]

pytestmark = [
    needs_desktop,
    pytest.mark.skipif(not FOLDER, reason="WIDTHPOT_SCREENSHOTS is not set"),
]


class Ears:
    """A sound card that is a pipe. It plays in real time, or faster while one listens."""

    def __init__(self, desktop):
        path = desktop.home / "sound"
        os.mkfifo(path)
        card = f'pcm.!default {{ type file slave.pcm null file "{path}" format raw }}'
        (desktop.home / ".asoundrc").write_text(card)
        # Also for writing, so that it stays open when the trainer quits.
        self.pipe = os.fdopen(os.open(path, os.O_RDWR), "rb")
        self.lock = threading.Lock()
        threading.Thread(target=self.play, daemon=True).start()

    def read(self, seconds):
        samples = np.frombuffer(self.pipe.read(8 * int(seconds * RATE)), np.float32)
        return samples.reshape(-1, 2).T.astype(float)

    def play(self):
        while True:
            with self.lock:
                self.read(0.05)
            time.sleep(0.05)

    def listen(self):
        # The window takes a moment to tell the sound what it shows.
        time.sleep(0.2)
        with self.lock:
            self.read(1)
            return self.read(LISTENED_SECONDS)


def side_over_mid(sound):
    left, right = sound
    return np.sqrt(np.sum((left - right) ** 2) / np.sum((left + right) ** 2))


def image(sound):
    """What tells the faults apart: width, lean, delay, and which side has which notes."""
    left, right = np.fft.rfft(sound.reshape(2, -1, 4800) * np.hanning(4800))
    powers = np.sum(np.abs([left, right]) ** 2, axis=1)
    likeness = np.fft.irfft(np.sum(left * right.conj(), axis=0))
    lag = abs(np.argmax(np.abs(np.roll(likeness, 100)[:200])) - 100)
    lean = np.log(powers[0].sum() / powers[1].sum())
    leans = np.log(powers[0] / powers[1])[5:400] - lean
    return np.array([np.log(side_over_mid(sound) + 0.02), abs(lean), lag, *leans / 20])


class Student:
    def __init__(self, desktop, name):
        self.desktop, self.name, self.pictures = desktop, name, 0
        self.ears, self.reader = Ears(desktop), ScreenReader(desktop)
        self.reader.switch_on()
        self.launch()

    def launch(self):
        self.trainer = self.desktop.open_trainer("--rate", str(RATE), "--channels", "2")
        self.reader.hear("Enter (starts|goes on)")

    def picture(self, what):
        time.sleep(0.4)
        self.pictures += 1
        Path(FOLDER).mkdir(parents=True, exist_ok=True)
        path = f"{FOLDER}/{self.name}-{self.pictures:02}-{what}.png"
        grab = ["ffmpeg", "-y", "-v", "error", "-f", "x11grab", "-draw_mouse", "0"]
        grab += ["-i", self.desktop.environment["DISPLAY"], "-frames:v", "1", path]
        subprocess.run(grab, env=self.desktop.environment, check=True)

    def shown(self):
        return " | ".join(self.reader.contents())

    def wait_for_music(self):
        wait_for("the music", lambda: "One moment" not in self.shown())

    def begin_lesson(self, number, is_first=False):
        """Gives each example's name, and leaves the demonstration playing."""
        if is_first:
            for side in ["left", "right"]:
                self.reader.press("Return", f"on your {side}")
                self.wait_for_music()
                self.picture(f"check-{side}")
        names = self.reader.press("Return", r"in turn: (.*?)\. Tab")[1].split(", ")
        self.wait_for_music()
        self.picture(f"lesson-{number}-demonstration")
        return names

    def set_pot(self, width):
        """By the arrows, to the nearest place that there is."""
        self.desktop.xdotool("key", "--delay", "25", *["Left"] * self.places)
        # Opposite keys within one frame would cancel.
        time.sleep(0.3)
        steps = min(range(self.places), key=lambda step: abs(self.widths[step] - width))
        self.desktop.xdotool("key", "--delay", "25", *["Right"] * steps, "Shift_L")


class Learner(Student):
    def study(self, names):
        self.examples = {}
        for name in names:
            self.reader.tab_to(name)
            self.desktop.xdotool("key", "Return")
            self.examples[name] = self.ears.listen()
        self.reader.tab_to("First question")

    def width_of(self, sound):
        """Between the examples, of which the reference's music has the odd ones in Other music."""
        own = {k: v for k, v in self.examples.items() if not k.startswith("Answer")}
        widths = [int(re.search(r"\d+", name)[0]) for name in own]
        self.widths = widths if len(widths) > 2 else np.linspace(*widths, 4)
        heard = [side_over_mid(example) for example in own.values()]
        return np.interp(side_over_mid(sound), heard, widths)

    def answer(self, question):
        """Leaves the feedback on the screen, and gives its words."""
        if "What is wrong" in question:
            heard = image(self.ears.listen())
            far = {k: np.sum((image(v) - heard) ** 2) for k, v in self.examples.items()}
            key = str(FAULTS.index(min(far, key=far.get)) + 1)
            return self.reader.press(key, r"Your answer: .*Enter goes on").string
        if "Restore" in question:
            wrong = side_over_mid(self.ears.listen())
            gain = side_over_mid(self.examples["Original"]) / wrong
            width = np.degrees(np.arcsin(min(gain * np.sin(np.pi / 8), 1))) * 4 / 3
            self.widths = range(1, 61)
        else:
            width = self.width_of(self.ears.listen())
        if "Remember" in question:
            self.reader.hear("Playing Answer")
        self.places = len(self.widths)
        self.set_pot(width)
        return self.reader.press("Return", r"(Reference|Right at) \d+.*goes on").string


def play_lesson(student, number, first=1, last=None):
    """Gives the summary's words, unless it stops after question `last`."""
    asked = student.reader.press("Return", rf"Question {first} of (\d+)\..*")
    count = int(asked[1])
    for question in range(first, count + 1):
        if question == first:
            student.wait_for_music()
            student.picture(f"lesson-{number}-question")
        feedback = student.answer(asked.string)
        if question == first or ("T plays" in feedback and question < 4):
            student.picture(f"lesson-{number}-feedback")
        if question == last:
            return None
        following = (
            rf"Question {question + 1} of.*" if question < count else "Round c.*"
        )
        asked = student.reader.press("Return", following)
    student.picture(f"lesson-{number}-summary")
    return asked.string


def test_a_learner_gets_every_tick_with_a_crash_on_the_way(desktop):
    learner = Learner(desktop, "learner")
    learner.picture("first-launch")
    learner.reader.pick("Output", "Two speakers", "shift+Tab")
    learner.reader.tab_to("Start lesson")
    for number in range(1, 11):
        learner.study(learner.begin_lesson(number, is_first=number == 1))
        if number == 4:
            play_lesson(learner, number, last=5)
            time.sleep(1)
            learner.trainer.send_signal(signal.SIGKILL)
            learner.trainer.wait()
            learner.launch()
            learner.picture("after-the-crash")
        summary = play_lesson(learner, number, first=6 if number == 4 else 1)
        print(summary)
        assert re.search("You have (passed|finished)", summary)
    learner.reader.press("Return", "Today's practice")
    learner.picture("course-complete")
    assert learner.shown().count(", passed") == 10
    learner.reader.tab_to("Progress")
    desktop.xdotool("key", "Return")
    wait_for("the overview", lambda: "10 of 10" in learner.shown())
    learner.picture("progress")
    assert len(list(desktop.home.glob("results/*.csv"))) == 10


class Guesser(Student):
    widths, places, dice = (1, 30, 60), 3, random.Random(1)

    def answer(self, _):
        self.set_pot(self.dice.choice(self.widths))
        return self.reader.press("Return", r"Reference \d+.*goes on").string


def test_a_guesser_does_not_get_through(desktop):
    guesser = Guesser(desktop, "guesser")
    for attempt in range(3):
        guesser.begin_lesson(1, is_first=attempt == 0)
        summary = play_lesson(guesser, 1)
        print(summary)
        assert "You need 10" in summary
    guesser.reader.tab_to("Back to the start page")
    guesser.reader.press("Return", "Three widths")
    guesser.picture("still-on-lesson-1")
    assert ", passed" not in guesser.shown()
