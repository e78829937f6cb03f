"""Plays a round of the standalone by keyboard, reading only AT-SPI, as Orca does."""

import re

from desktop import DESKTOP, ScreenReader, needs_desktop, wait_for

pytestmark = needs_desktop


def numbers(texts):
    return set(re.findall(r"\d+(?:\.\d+)?", " ".join(texts)))


def test_a_round_is_played_without_sight(desktop):
    reader = ScreenReader(desktop)
    desktop.open_trainer()
    assert reader.children(DESKTOP) == [], "nobody has asked yet"
    reader.switch_on()
    reader.hear(r"Three widths\. .*Enter starts")
    reader.expect_focus("Start page")
    reader.tab_to("Drills")
    reader.press("Return", r"Match\. ")
    reader.pick("Questions", "5", "shift+Tab")
    reader.pick("Difficulty", "All 60 widths", "Tab")
    reader.tab_to("Start")

    for step in ["on your left", "on your right", "This is narrow", "This is wide"]:
        reader.press("Return", step)

    played, proofs = [], 0
    for question in range(1, 6):
        reader.traffic.clear()
        asked = rf"Question {question} of 5\. Match the width\..* Width (\d+)°"
        start = int(reader.press("Return", asked)[1])
        reader.expect_focus("Width Pot")
        key, answer = ("Right", start + 1) if start < 30 else ("Left", start - 1)
        reader.press(key, rf"Width {answer}°")
        # The first question may come before its music.
        wait_for("the music", lambda: "One moment" not in " ".join(reader.contents()))
        reader.press("r", "Playing Reference")
        on_bus = numbers(reader.contents())
        reader.press("a", "Playing Answer")
        on_bus |= numbers(reader.contents() + reader.traffic)
        assert str(answer) in on_bus

        feedback = reader.press("Return", rf"Answer {answer}, Reference (\d+)\.")
        reference = int(feedback[1])
        way = "wide" if answer > reference else "narrow"
        verdict = f"{abs(answer - reference)}° too {way}"
        assert (verdict if answer != reference else "Exactly right") in feedback.string
        assert str(reference) in numbers(reader.contents())
        proofs += str(reference) not in on_bus
        played.append([question, reference, answer])

    # Other numbers on the bus can equal a reference by chance, but a leak shows all.
    assert proofs > 0
    mean = sum(abs(answer - reference) for _, reference, answer in played) / 5
    reader.press("Return", rf"Round complete\. 5 of 5 .*Mean error: {mean:.1f}°")
    reader.expect_focus("Summary")
    columns = ["question", "reference", "answer"]
    assert [[int(row[key]) for key in columns] for row in desktop.logged()] == played


def test_the_trainer_needs_no_bus(desktop):
    desktop.environment["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={desktop.home}/none"
    desktop.open_trainer()

    def answer():
        desktop.xdotool("key", "Return")
        return desktop.logged()

    assert wait_for("an answer", answer)[0]["drill"] == "match"
