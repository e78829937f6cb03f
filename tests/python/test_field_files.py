"""Files as programs really leave them, against ffmpeg and libsndfile."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import CORPUS, NEEDS_CORPUS, refusal, render, run
from ffmpeg import by_ffmpeg, ffmpeg, tones

pytestmark = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="no ffmpeg")

ID3V1 = b"TAG" + b"A title".ljust(125, b"\0")
ID3V2 = b"ID3\4\0\0\0\0\1\0" + bytes(128)
APE = b"APETAGEX\xd0\7\0\0\x20" + bytes(19)

# The container, the codec's options, the most channels, and whether it is lossless.
CODINGS = {
    "wav-16": ("wav", "pcm_s16le", 6, True),
    "wav-24": ("wav", "pcm_s24le", 6, True),
    "wav-float": ("wav", "pcm_f32le", 6, True),
    "rf64": ("wav", "pcm_s24le -rf64 always", 6, True),
    "wave64": ("w64", "pcm_s24le", 6, True),
    "aiff": ("aiff", "pcm_s24be", 6, True),
    "caf": ("caf", "pcm_s24le", 6, True),
    "caf-alac": ("caf", "alac", 2, True),
    "flac": ("flac", "flac", 6, True),
    "ogg-flac": ("ogg", "flac", 2, True),
    "mov": ("mov", "pcm_s24be", 6, True),
    "m4a-alac": ("ipod", "alac", 6, True),
    "m4a-aac": ("ipod", "aac -aac_pns 0", 2, False),
    "mp3": ("mp3", "libmp3lame -q:a 2", 2, False),
    "vorbis": ("ogg", "libvorbis", 6, False),
    "opus": ("opus", "libopus", 6, False),
}


def encode(path, audio, coding, piped=False, rate=48_000, options=""):
    container, codec, *_ = CODINGS[coding]
    source = f"-f f32le -ar {rate} -ac {audio.shape[1]} -i -"
    command = f"{source} -c:a {codec} {options} -f {container}".split()
    data = ffmpeg(*command, "-" if piped else path, data=audio.astype("<f4").tobytes())
    if piped:
        path.write_bytes(data)
    return path


def by_widthpot(path, channels):
    """At width 60, five channels pass unchanged. So does a pair, on natural."""
    natural = ["--set=widening=natural", "--output=stereo"]
    audio, _ = render(path.parent, path, *(["--width=60"] if channels > 2 else natural))
    return audio


def heard(path, frames, channels):
    if channels == 1:
        audio = render(path.parent, path, "--set=source=c")[0][:, 2:3]
    else:
        audio = by_widthpot(path, channels)
    assert len(audio) == frames
    return audio


def warnings_of(path, *arguments):
    result = run(path.parent, "render", path, *arguments, "-o", path.parent / "out.wav")
    assert result.returncode == 0, result.stderr
    lines = result.stderr.splitlines()
    return "\n".join(line for line in lines if not line.startswith("note:"))


@pytest.mark.parametrize(
    ("coding", "channels", "frames"),
    [
        (coding, channels, frames)
        for coding, (_, _, most, _) in CODINGS.items()
        for channels, frames in [(1, 3001), (2, 30_011), (5, 9001), (6, 5003)]
        if channels <= most
    ],
)
def test_every_coding_has_its_true_length_and_ffmpegs_samples(
    coding, channels, frames, tmp_path
):
    path = encode(tmp_path / "sound.dat", tones(frames, channels), coding)
    if coding == "wave64":
        # ffmpeg counts its padding as audio.
        frames = soundfile.info(path).frames
    expected = by_ffmpeg(path, channels)[:frames, :5]
    audio = heard(path, frames, channels)[: len(expected)]
    np.testing.assert_allclose(
        audio, expected, atol=1e-6 if CODINGS[coding][3] else 1e-3
    )


@pytest.mark.parametrize(
    "coding", ["wav-24", "rf64", "wave64", "aiff", "caf", "flac", "vorbis", "opus"]
)
def test_a_file_from_a_pipe_is_whole(coding, tmp_path):
    audio = tones(30_011, 2)
    path = encode(tmp_path / "piped", audio, coding, piped=True)
    tolerance = 1e-6 if CODINGS[coding][3] else 0.05
    np.testing.assert_allclose(heard(path, 30_011, 2), audio, atol=tolerance)


@pytest.mark.parametrize(
    "coding", ["wav-16", "aiff", "flac", "mp3", "vorbis", "m4a-aac"]
)
@pytest.mark.parametrize("tags", [(b"", ID3V1), (ID3V2, b""), (ID3V2, APE + ID3V1)])
def test_tags_at_either_end_change_nothing(coding, tags, tmp_path):
    path = encode(tmp_path / "tagged", tones(50_001, 2), coding)
    clean = heard(path, 50_001, 2)
    path.write_bytes(tags[0] + path.read_bytes() + tags[1])
    np.testing.assert_array_equal(heard(path, 50_001, 2), clean)
    assert not warnings_of(path)


@pytest.mark.parametrize("coding", CODINGS)
def test_a_file_that_is_cut_off_never_passes_in_silence(coding, tmp_path):
    noise = np.random.default_rng(1).uniform(-0.2, 0.2, (200_000, 2))
    path = encode(tmp_path / "cut", noise, coding)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    if CODINGS[coding][0] in ("mp3", "ogg", "opus"):
        assert "may be" in warnings_of(path)
    else:
        assert "cut off" in refusal(tmp_path, path)


@pytest.mark.parametrize("coding", ["mp3", "vorbis", "opus"])
def test_joined_files_play_one_after_the_other(coding, tmp_path):
    parts = [encode(tmp_path / f"{n}", tones(n, 2), coding) for n in (40_000, 25_000)]
    path = tmp_path / "joined"
    path.write_bytes(b"".join(part.read_bytes() for part in parts))
    slack = 3 * 1152 if coding == "mp3" else 0
    assert 65_000 <= len(by_widthpot(path, 2)) <= 65_000 + slack


@pytest.mark.parametrize("is_loud_first", [True, False])
def test_vbr_with_no_index_is_whole_and_a_sweep_ends_with_it(is_loud_first, tmp_path):
    audio = tones(240_000, 2)
    loud = slice(0, 48_000) if is_loud_first else slice(48_000, 200_000)
    audio[loud] += np.random.default_rng(1).uniform(-0.3, 0.3, audio[loud].shape)
    path = encode(tmp_path / "vbr", audio, "mp3", options="-write_xing 0")
    frames = len(by_ffmpeg(path, 2))
    plain = heard(path, frames, 2)
    options = ["--set=widening=natural", "--output=stereo", "--sweep=gain=0..-36"]
    swept = render(tmp_path, path, *options)[0]
    end = slice(236_000, 240_000)
    gain = 20 * np.log10(swept[end].std() / plain[end].std())
    assert gain == pytest.approx(-36 * 238_000 / frames, abs=0.2)


@pytest.mark.parametrize(("coding", "mark"), [("wav-24", b"data"), ("aiff", b"SSND")])
def test_a_recorder_that_stopped_leaves_all_its_audio(coding, mark, tmp_path):
    audio = tones(30_011, 2)
    path = encode(tmp_path / "stopped", audio, coding)
    data = bytearray(path.read_bytes())
    sizes = [4, data.index(mark) + 4]
    for at in sizes + ([data.index(b"COMM") + 10] if coding == "aiff" else []):
        data[at : at + 4] = bytes(4)
    path.write_bytes(data)
    np.testing.assert_allclose(heard(path, 30_011, 2), audio, atol=1e-6)
    assert "never finished" in warnings_of(path)


def test_odd_caf_from_libsndfile_and_flac_with_no_least_block(tmp_path):
    path, audio = tmp_path / "odd", tones(1001, 1)
    for container in ["CAF", "W64", "FLAC"]:
        soundfile.write(path, audio, 44_100, "PCM_24", format=container)
        if container == "FLAC":
            path.write_bytes(path.read_bytes()[:8] + bytes(2) + path.read_bytes()[10:])
        np.testing.assert_allclose(heard(path, 1001, 1), audio, atol=1e-6)


@pytest.mark.parametrize(
    ("ending", "name"), [("wma", "WMA"), ("wv", "WavPack"), ("mka", "Matroska")]
)
def test_a_format_that_is_not_read_is_named(ending, name, tmp_path):
    source = encode(tmp_path / "source", tones(9000, 2), "wav-16")
    ffmpeg("-i", source, tmp_path / f"other.{ending}")
    message = refusal(tmp_path, tmp_path / f"other.{ending}")
    assert name in message and "damaged" not in message


@pytest.mark.parametrize("coding", ["wav-24", "flac", "vorbis", "caf"])
def test_a_surround_label_and_a_dropped_channel_are_named(coding, tmp_path):
    audio = tones(9000, 6)
    path = encode(tmp_path / "surround", audio, coding)
    assert "order=l-r-c-ll-rr" in warnings_of(path)
    assert "channel 6 has sound" in warnings_of(path)
    assert "channel 4 has sound" in warnings_of(path, "--set=order=l-r-c-ll-rr")
    audio[:, 3] = 0
    assert not warnings_of(encode(path, audio, coding), "--set=order=l-r-c-ll-rr")


@pytest.mark.parametrize("ending", ["wav", "flac"])
@pytest.mark.parametrize("bits", [16, 24])
def test_whole_numbers_are_written_with_triangular_dither(ending, bits, tmp_path):
    step = 2.0 ** (1 - bits)
    audio = tones(50_001, 5) * [1, 1, 1, 1, 2 * step]
    path, out = tmp_path / "in.wav", tmp_path / f"out.{ending}"
    soundfile.write(path, audio, 44_100, "DOUBLE")
    result = run(tmp_path, "render", path, "--width=60", f"--bits={bits}", "-o", out)
    assert (result.returncode, result.stderr) == (0, "")
    assert soundfile.info(out).subtype == f"PCM_{bits}"
    written = soundfile.read(out)[0]
    np.testing.assert_array_equal(by_ffmpeg(out, 5), written)
    error = (written - audio) / step
    np.testing.assert_allclose(error.std(axis=0), 0.5, atol=0.02)
    # A tone of under half a step is still there, at its own level.
    assert np.polyfit(audio[:, 4], written[:, 4], 1)[0] == pytest.approx(1, abs=0.03)
    assert not warnings_of(out.rename(tmp_path / "again"))


def test_a_folder_goes_on_past_a_bad_file(tmp_path):
    folder, out = tmp_path / "in", tmp_path / "out"
    folder.mkdir()
    for name, coding, rate in [
        ("a.flac", "flac", 44_100),
        ("a.wav", "wav-16", 48_000),
        ("b", "opus", 48_000),
    ]:
        encode(folder / name, tones(9000, 2), coding, rate=rate)
    for name in ["bad.wav", "notes.txt", "._a.wav"]:
        (folder / name).write_text("Not audio")
    options = ["--output=headphones", "--bits=16"]
    result = run(tmp_path, "render", folder, *options, "--format=flac", "-o", out)
    assert result.returncode == 1
    assert "bad.wav" in result.stderr and "1 of the 4" in result.stderr
    assert sorted(file.name for file in out.iterdir()) == [
        "a.flac",
        "a.wav.flac",
        "b.flac",
    ]
    run(tmp_path, "render", folder / "a.wav", *options, "-o", tmp_path / "one.flac")
    assert (tmp_path / "one.flac").read_bytes() == (out / "a.wav.flac").read_bytes()
    assert "also the input" in run(tmp_path, "render", folder, "-o", folder).stderr


@pytest.mark.parametrize("ending", ["caf", "aiff", "mov"])
@pytest.mark.parametrize(
    ("tag", "order"),
    [(122, [0, 1, 4, 5, 2, 3]), (123, [0, 2, 1, 4, 5, 3]), (124, [2, 0, 1, 4, 5, 3])],
)
def test_core_audio_layouts_come_out_in_wavs_order(ending, tag, order, tmp_path):
    audio = tones(3000, 6)
    path = encode(tmp_path / "layout", audio[:, order], ending)
    data = bytearray(path.read_bytes())
    at = data.lower().rindex(b"chan") + (12 if ending == "caf" else 8)
    data[at : at + 8] = bytes([0, tag, 0, 6, 0, 0, 0, 0])
    path.write_bytes(data)
    played = render(tmp_path, path, "--set=widening=natural", "--set=layout=5.1")[0]
    np.testing.assert_allclose(played, audio, atol=1e-6)


def test_the_default_track_is_read_and_another_can_be_chosen(tmp_path):
    audio, path = tones(9000, 4), tmp_path / "two.mov"
    first, second = (
        encode(tmp_path / f"{at}", audio[:, at : at + 2], "wav-24") for at in (0, 2)
    )
    options = [
        "-map",
        "0",
        "-map",
        "1",
        "-c",
        "copy",
        "-disposition:0",
        "0",
        "-disposition:1",
        "default",
    ]
    ffmpeg("-i", first, "-i", second, *options, path)
    np.testing.assert_allclose(by_widthpot(path, 2), audio[:, 2:], atol=1e-6)
    assert "track 2, the default" in warnings_of(path)
    assert "--track" in warnings_of(path) and not warnings_of(path, "--track=1")
    played = render(tmp_path, path, "--track=1", "--set=source=c")[0][:, 2]
    np.testing.assert_allclose(played, audio[:, :2].mean(axis=1), atol=1e-6)
    assert "2 audio tracks" in refusal(tmp_path, path, "--track=3")


def test_a_picture_in_a_folder_is_passed_over(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    encode(folder / "song.wav", tones(900, 2), "wav-16")
    (folder / "cover.heic").write_bytes(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic")
    assert run(tmp_path, "widen", folder, "-o", tmp_path / "out").returncode == 0
    assert "a picture" in refusal(tmp_path, folder / "cover.heic")


@NEEDS_CORPUS
def test_the_reported_files_have_their_channels_and_warnings(tmp_path):
    def played(name):
        options = ["--set=widening=natural", "--set=layout=5.1"]
        return render(tmp_path, Path(CORPUS, "field", name), *options)[0]

    for name in ["layout-c-l-r-ls-rs-lfe.caf", "five-one-pcm.mov"]:
        spectra = np.abs(np.fft.rfft(played(name), 44_100, axis=0))
        np.testing.assert_allclose(spectra.argmax(0), range(300, 1500, 200), atol=2)
    for command, name, words in [
        ("render", "fragments-cut-off.m4a", "cut off"),
        ("render", "second-track-is-default.mp4", "--track"),
        ("split", "right-inverted.flac", "one channel is inverted"),
    ]:
        path = Path(CORPUS, "field", name)
        result = run(tmp_path, command, path, "-o", tmp_path / "out.wav")
        assert result.returncode == 0 and words in result.stderr


@NEEDS_CORPUS
@pytest.mark.parametrize(
    ("name", "frames", "slack"),
    [
        ("vbr-no-index-loud-start.mp3", 266_112, 1105),
        ("joined.mp3", 91_055, 1105),
        ("id3v1-behind.flac", 13_230, 0),
        ("id3v1-behind-long.flac", 529_200, 0),
        ("min-block-zero.flac", 13_230, 0),
        ("chained.ogg", 132_300, 0),
        ("pipe-sox.wav", 13_230, 0),
        ("size-zero.wav", 13_230, 0),
        ("pipe-ffmpeg.aiff", 13_230, 0),
        ("mono24-odd.caf", 1001, 0),
        ("aac.m4a", 13_230, 0),
        ("opus.ogg", 14_400, 0),
        ("wave64.w64", 13_230, 0),
        ("pcm24-big-endian.mov", 13_230, 0),
        ("alac-libsndfile.caf", 8820, 0),
        ("mp3-inside.mp4", 13_230, 1105),
    ],
)
def test_the_reported_files_have_their_length(name, frames, slack, tmp_path):
    audio, _ = render(tmp_path, Path(CORPUS, "field", name), "--set=source=c")
    assert len(audio) == pytest.approx(frames, abs=slack)
