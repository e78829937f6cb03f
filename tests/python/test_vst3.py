"""The built VST3 in pedalboard, a host made with JUCE."""

import numpy as np
import pytest

RATE = 48_000
SPEAKER_ANGLES = np.array([-60, -30, 0, 30, 60])


def paper_gains(width):
    """By loudspeaker, then source. Sine-cosine panning is a cosine of the distance."""
    distance = np.abs(SPEAKER_ANGLES[:, None] - width * np.linspace(-1, 1, 5))
    return np.where(distance < 30, np.cos(np.radians(3 * distance)), 0)


def noise(channels, frames=8000):
    rng = np.random.default_rng(1)
    return rng.uniform(-0.5, 0.5, (channels, frames)).astype(np.float32)


def solo(source, samples):
    audio = np.zeros((5, len(samples)), np.float32)
    audio[source] = samples
    return audio


def set_width(plugin, width):
    # By its share of the range, as pedalboard rounds plain values to a grid of its own.
    plugin.parameters["width_pot"].raw_value = (width - 1) / 59


def click_db(audio):
    """The peak above 4 kHz in dBFS."""
    assert np.isfinite(audio).all() and np.abs(audio).max() > 1e-3, "it has to sound"
    lags = np.arange(-128, 129)
    band = 2 * 3400 / RATE
    high_pass = (lags == 0) - band * np.sinc(band * lags) * np.blackman(len(lags))
    filtered = [np.convolve(channel, high_pass, "valid") for channel in audio]
    return 20 * np.log10(np.abs(filtered).max())


@pytest.mark.parametrize("width", [1, 7.5, 20, 30, 40, 59.9, 60])
def test_gains_are_the_papers_from_the_first_sample(load, width):
    plugin = load()
    set_width(plugin, width)
    output = plugin(np.eye(5, 16, dtype=np.float32), RATE)
    np.testing.assert_allclose(output[:, :5], paper_gains(width), rtol=0, atol=1e-6)
    assert not output[:, 5:].any()


def test_the_sixth_channel_passes(load):
    audio = noise(6)
    output = load()(audio, RATE)
    np.testing.assert_array_equal(output[5], audio[5])
    expected = paper_gains(30) @ audio[:5]
    np.testing.assert_allclose(output[:5], expected, rtol=0, atol=1e-6)


def test_a_jump_starts_at_once_makes_no_click_and_arrives(load):
    tone = 0.501 * np.cos(2 * np.pi * 300 * np.arange(12_000) / RATE)
    audio, plugin = solo(4, tone), load()
    set_width(plugin, 5)
    before = plugin(audio[:, :4800], RATE, reset=False)
    set_width(plugin, 60)
    after = plugin(audio[:, 4800:], RATE, buffer_size=4800, reset=False)

    assert not before[4].any()
    assert after[4, 0] > 0
    assert click_db(np.hstack([before, after])) < -60
    np.testing.assert_array_equal(after[:, -1000:], audio[:, -1000:])


def test_bypass_gives_the_input_back(load):
    audio = noise(5)
    output = load(output="Headphones", bypass=True)(audio, RATE)
    np.testing.assert_array_equal(output, audio)


@pytest.mark.parametrize("rate", [22_050, 44_100, 96_000])
@pytest.mark.parametrize(("source", "near", "far"), [(0, 0, 1), (4, 1, 0)])
def test_the_nearer_ear_hears_a_source_first_and_louder(load, rate, source, near, far):
    plugin = load(output="Headphones", width_pot=60)
    ears = plugin(solo(source, np.arange(4096) == 0), rate)
    assert plugin.reported_latency_samples == 0
    assert not ears[2:].any()

    # Only the audible band has a direction.
    audible = np.fft.rfftfreq(4096, 1 / rate) < 16_000
    ears = np.fft.irfft(np.fft.rfft(ears[:2]) * audible)
    level = np.abs(ears)
    onset = np.argmax(level > 0.2 * level.max(axis=1, keepdims=True), axis=1) / rate
    assert 0.0003 < onset[far] - onset[near] < 0.0008
    assert np.linalg.norm(ears[near]) > 2 * np.linalg.norm(ears[far])


@pytest.mark.parametrize("block", [1, 37, 735, 4096])
def test_block_lengths_do_not_change_headphones(load, block):
    expected = load(output="Headphones")(noise(5), RATE, buffer_size=512)
    output = load(output="Headphones")(noise(5), RATE, buffer_size=block)
    assert np.abs(output - expected).max() < 10 ** (-90 / 20) * np.abs(expected).max()


def test_a_restored_project_sounds_the_same_from_the_first_sample(load):
    saved = load(
        width_pot=47.3,
        output="Headphones",
        channel_order="L R C LL RR",
        output_gain_db=-4.5,
        hrir_eq=False,
    )
    expected = saved(noise(5), RATE)
    restored = load()
    assert not np.array_equal(restored(noise(5), RATE), expected)

    restored.raw_state = saved.raw_state
    np.testing.assert_array_equal(restored(noise(5), RATE), expected)
    for name, parameter in saved.parameters.items():
        assert restored.parameters[name].string_value == parameter.string_value


def test_widthpot_stereo_starts_on_spread_and_stereo(load):
    plugin = load("Widthpot Stereo")
    assert (plugin.source, plugin.output) == ("Spread", "Stereo")
    np.testing.assert_array_equal(plugin(noise(2), RATE), noise(2))


@pytest.mark.parametrize(("width", "low", "high"), [(1, -np.inf, -25), (60, -10, 0)])
def test_widthpot_stereo_widens_a_mono_signal(load, width, low, high):
    plugin = load("Widthpot Stereo")
    set_width(plugin, width)
    left, right = plugin(np.tile(noise(1, RATE), (2, 1)), RATE)
    side_over_mid = np.linalg.norm(left - right) / np.linalg.norm(left + right)
    assert 10 ** (low / 20) <= side_over_mid < 10 ** (high / 20)


def test_speakers_on_a_stereo_track_fall_back_to_stereo(load):
    output = load("Widthpot Stereo", output="Speakers")(noise(2), RATE)
    assert output.any(axis=1).all()
    np.testing.assert_array_equal(output, load("Widthpot Stereo")(noise(2), RATE))


def test_ten_channels_carry_two_rows(load):
    audio = noise(10)
    output = load(speaker_rows="Two")(audio, RATE)
    ratio = 10 ** (0.1437 / 0.1065 / 20)
    row = paper_gains(30) @ audio[:5] / np.hypot(ratio, 1)
    np.testing.assert_allclose(output, np.vstack([ratio * row, row]), rtol=0, atol=1e-6)


def test_a_preset_holds_a_value_that_was_just_set_and_shows_it_when_loaded(load):
    saver, loader = load(), load()
    for plugin in (saver, loader):
        plugin(noise(5), RATE)
    set_width(saver, 60)
    loader.preset_data = saver.preset_data
    assert loader.parameters["width_pot"].raw_value == 1
