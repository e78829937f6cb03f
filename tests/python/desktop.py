"""A desktop of a test's own, and a screen reader on it that reads AT-SPI."""

import csv
import os
import re
import shutil
import signal
import subprocess
import time
from collections import deque
from contextlib import suppress

import numpy as np
import pytest
from command_line import PROGRAM
from jeepney import DBusAddress, MatchRule, Properties, message_bus, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import DBusErrorResponse, unwrap_msg

# Seconds for any one step. Only a failure takes this long.
PATIENCE = 120
ACCESSIBLE = "org.a11y.atspi.Accessible"
DESKTOP = ("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root")
LAUNCHER = shutil.which(
    "at-spi-bus-launcher", path="/usr/libexec:/usr/lib:/usr/lib/at-spi2-core"
)

needs_desktop = pytest.mark.skipif(
    not (LAUNCHER and all(map(shutil.which, ["Xvfb", "xdotool", "dbus-run-session"]))),
    reason="needs Xvfb, xdotool, dbus-run-session and at-spi2-core",
)


def wait_for(what, find):
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


def ask(bus, message):
    return unwrap_msg(bus.send_and_get_reply(message, timeout=PATIENCE))


class Desktop:
    """A screen, a session bus, a home and a silent sound card of the test's own."""

    def __init__(self, home, stack, *screen_options):
        self.home, self.stack = home, stack
        (home / ".asoundrc").write_text("pcm.!default { type null }\n")
        self.environment = {"PATH": os.environ["PATH"], "GSETTINGS_BACKEND": "memory"}
        for name in ["HOME", "WIDTHPOT_HOME", "XDG_RUNTIME_DIR"]:
            self.environment[name] = str(home)
        screen = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1280x900x24"]
        screen += ["-fbdir", home, *screen_options]
        self.environment["DISPLAY"] = ":" + self.first_line(*screen)
        script = 'echo "$DBUS_SESSION_BUS_ADDRESS"; exec sleep infinity'
        address = self.first_line("dbus-run-session", "--", "sh", "-c", script)
        self.environment["DBUS_SESSION_BUS_ADDRESS"] = address

    def start(self, *command):
        process = subprocess.Popen(
            command,
            env=self.environment,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        self.stack.enter_context(process)
        self.stack.callback(self.stop, process)
        return process

    @staticmethod
    def stop(process):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)

    def first_line(self, *command):
        return self.start(*command).stdout.readline().strip()

    def xdotool(self, *arguments):
        command = ["xdotool", *arguments]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, check=False
        ).stdout

    def open_trainer(self, *options):
        trainer = self.start(PROGRAM, "app", *options)

        def window():
            assert trainer.poll() is None, "the trainer has ended"
            return self.xdotool("search", "--onlyvisible", "--name", "Widthpot")

        self.xdotool("windowfocus", wait_for("the window", window).split()[0])
        return trainer

    def picture(self):
        """The screen's pixels, from the XWD file that Xvfb draws into."""
        pixels = np.fromfile(self.home / "Xvfb_screen0", np.uint8)[-900 * 1280 * 4 :]
        return pixels.reshape(900, 1280, 4)[..., 2::-1].astype(int)

    def logged(self):
        rows = []
        for path in self.home.glob("results/*.csv"):
            rows += csv.DictReader(path.read_text("utf-8-sig").splitlines())
        return rows


class ScreenReader:
    def __init__(self, desktop):
        self.desktop = desktop
        self.session = self.connect(desktop.environment["DBUS_SESSION_BUS_ADDRESS"])
        launcher = DBusAddress("/org/a11y/bus", "org.a11y.Bus", "org.a11y.Bus")
        self.status = Properties(launcher.with_interface("org.a11y.Status"))
        (address,) = ask(self.session, new_method_call(launcher, "GetAddress"))
        self.bus = self.connect(address)
        rule = MatchRule(type="signal", interface="org.a11y.atspi.Event.Object")
        ask(self.bus, message_bus.AddMatch(rule))
        self.events = desktop.stack.enter_context(self.bus.filter(rule, queue=deque()))
        self.unheard, self.focused = deque(), None
        # The text of every event, spoken or not.
        self.traffic = []

    def connect(self, address):
        return self.desktop.stack.enter_context(open_dbus_connection(address))

    def switch_on(self):
        ask(self.session, self.status.set("IsEnabled", "b", True))

    def children(self, node):
        address = DBusAddress(node[1], node[0], ACCESSIBLE)
        return ask(self.bus, new_method_call(address, "GetChildren"))[0]

    def get(self, node, name, interface=ACCESSIBLE):
        address = DBusAddress(node[1], node[0], interface)
        return ask(self.bus, Properties(address).get(name))[0][1]

    def contents(self, node=DESKTOP):
        """Every name, description and value on the bus."""
        found = []
        # A node may have gone since, and only sliders have a value.
        with suppress(DBusErrorResponse):
            for child in self.children(node):
                found += self.contents(child)
            found += [self.get(node, "Name"), self.get(node, "Description")]
            found.append(f"{self.get(node, 'CurrentValue', 'org.a11y.atspi.Value'):g}")
        return found

    def take_events(self):
        with suppress(TimeoutError):
            while True:
                event = self.bus.recv_until_filtered(self.events, timeout=0.02)
                fields = {key.name: value for key, value in event.header.fields.items()}
                kind, is_set, _, (_, data), *_ = event.body
                if isinstance(data, str):
                    self.traffic.append(data)
                if fields["member"] == "Announcement":
                    self.unheard.append(data)
                elif kind == "focused" and is_set:
                    self.focused = (fields["sender"], fields["path"])

    def hear(self, pattern):
        """Waits for an announcement, and passes over earlier ones."""

        def match():
            self.take_events()
            while self.unheard:
                if found := re.search(pattern, self.unheard.popleft()):
                    return found
            return None

        return wait_for(f"“{pattern}”", match)

    def press(self, key, pattern):
        self.desktop.xdotool("key", key)
        return self.hear(pattern)

    def focus(self):
        self.take_events()
        with suppress(DBusErrorResponse):
            return self.focused and self.get(self.focused, "Name")

    def expect_focus(self, name):
        wait_for(f"the focus on {name}", lambda: self.focus() == name)

    def tab_to(self, name, key="Tab"):
        for _ in range(40):
            if self.focus() == name:
                return
            before = self.focused
            self.desktop.xdotool("key", key)
            wait_for("a move", lambda old=before: self.focus() and self.focused != old)
        pytest.fail(f"{key} does not reach {name}")

    def pick(self, name, line, key):
        self.tab_to(name)
        self.desktop.xdotool("key", "Return")
        wait_for("the list", lambda: self.focus() not in (None, name))
        self.tab_to(line, key)
        self.desktop.xdotool("key", "Return")
        self.expect_focus(name)
