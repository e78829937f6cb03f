"""What a render keeps of its input, as ffprobe and libsndfile read it."""

import json
import re
import shutil
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from command_line import CORPUS, NEEDS_CORPUS, run
from ffmpeg import ffmpeg, tones

pytestmark = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="no ffmpeg")

TITLE = "Größe и 幅"


def succeed(folder, *arguments):
    result = run(folder, *arguments)
    assert result.returncode == 0, result.stderr
    return result


def probe(path):
    options = ["-v", "error", "-show_format", "-show_streams", "-of", "json"]
    about = json.loads(subprocess.check_output(["ffprobe", *options, path]))
    tags = about["format"].get("tags", {})
    return {name.lower(): value for name, value in tags.items()}, about["streams"]


def chunk(name, body, order="<"):
    return name + struct.pack(order + "I", len(body)) + body + bytes(len(body) % 2)


def with_chunks(path, chunks, order="<"):
    data = path.read_bytes()
    path.write_bytes(chunk(data[:4], data[8:] + b"".join(chunks), order))


def chunks_of(path):
    data, found = path.read_bytes()[12:], {}
    while data:
        size = struct.unpack_from("<I", data, 4)[0]
        found[data[:4]], data = data[8 : 8 + size], data[8 + size + size % 2 :]
    return found


@pytest.fixture
def song(tmp_path):
    soundfile.write(tmp_path / "song.wav", tones(20_001, 2), 48_000, "PCM_24")
    return tmp_path / "song.wav"


@pytest.mark.parametrize(
    "form",
    [
        "wav PCM_16",
        "wav PCM_24",
        "wav FLOAT",
        "flac PCM_16",
        "flac PCM_24",
        "aiff PCM_24",
        "aiff FLOAT",
    ],
)
def test_widen_keeps_length_depth_and_format_and_at_30_every_bit(form, tmp_path):
    ending, subtype = form.split()
    (tmp_path / "in").mkdir()
    path, out = (tmp_path / folder / f"a.{ending}" for folder in ("in", "out"))
    soundfile.write(path, tones(20_001, 2), 44_100, subtype)
    for width, is_same in [(30, True), (45, False)]:
        line = ["widen", path.parent, f"--width={width}", "-o", out.parent]
        assert not succeed(tmp_path, *line).stderr
        before, after = soundfile.info(path), soundfile.info(out)
        assert (after.subtype, after.frames) == (subtype, before.frames)
        assert after.format.startswith(before.format)
        assert (
            np.array_equal(*(soundfile.read(own)[0] for own in (path, out))) == is_same
        )


def test_widen_sounds_as_a_new_stereo_insert(load, song, tmp_path):
    out = tmp_path / "out.wav"
    succeed(tmp_path, "widen", song, "--width=45", "--bits=32", "-o", out)
    plugin = load("Widthpot Stereo")
    plugin.parameters["width_pot"].raw_value = 44 / 59
    played = plugin(soundfile.read(song, dtype="float32")[0].T, 48_000).T
    np.testing.assert_allclose(soundfile.read(out)[0], played, atol=1e-5)
    assert "widthpot widen" in succeed(tmp_path, "render", song, "-o", out).stderr


@pytest.mark.parametrize("through", ["wav", "flac"])
def test_broadcast_chunks_stay_but_for_their_loudness(through, song, tmp_path):
    start = struct.pack("<QH", 172_800_000, 2)
    loudness = struct.pack("<5h", -2300, 500, -100, -1800, -2000)
    bext = b"Take 3".ljust(338, b"\0") + start + bytes(64) + loudness + bytes(180)
    xml = b"<BWFXML><SCENE>12</SCENE><LOUDNESS><A>-23</A></LOUDNESS></BWFXML>"
    kept = {
        b"cue ": struct.pack("<3I4s3I", 1, 1, 900, b"data", 0, 0, 900),
        b"smpl": struct.pack(
            "<15I", 0, 0, 20833, 60, 0, 0, 0, 1, 0, 0, 0, 5, 999, 0, 0
        ),
    }
    with_chunks(
        song, map(chunk, [b"bext", b"iXML", *kept], [bext, xml, *kept.values()])
    )
    middle, out = tmp_path / f"middle.{through}", tmp_path / "out.wav"
    for source, target in [(song, middle), (middle, out)]:
        assert not succeed(tmp_path, "widen", source, "-o", target).stderr
        assert probe(target)[0]["time_reference"] == "172800000"
    found = chunks_of(out)
    assert {name: found[name] for name in kept} == kept
    assert found[b"iXML"] == b"<BWFXML><SCENE>12</SCENE></BWFXML>"
    assert found[b"bext"].startswith(b"Take 3") and not any(found[b"bext"][347:])
    lost = succeed(tmp_path, "widen", song, "-o", tmp_path / "out.aiff").stderr
    assert "its time reference" in lost and "its markers" in lost


def test_aiff_markers_and_loops_reach_a_wav_file(tmp_path):
    path, out = tmp_path / "loop.aiff", tmp_path / "out.wav"
    soundfile.write(path, tones(2000, 2), 48_000, "PCM_16")
    marks = struct.pack(">HHI2sHI2s", 2, 1, 100, b"\1A", 2, 1500, b"\1B")
    instrument = bytes([60, 0, 0, 127, 1, 127]) + struct.pack(
        ">7H", 0, 1, 1, 2, 0, 0, 0
    )
    with_chunks(
        path, [chunk(b"MARK", marks, ">"), chunk(b"INST", instrument, ">")], ">"
    )
    assert not succeed(tmp_path, "widen", path, "-o", out).stderr
    assert struct.unpack_from("<2I", chunks_of(out)[b"smpl"], 44) == (100, 1499)
    chapters = [
        "-v",
        "error",
        "-show_entries",
        "chapter=start:chapter_tags",
        "-of",
        "csv",
    ]
    listed = subprocess.check_output(["ffprobe", *chapters, out], text=True)
    assert listed.split() == ["chapter,100,A", "chapter,1500,B"]


@pytest.mark.parametrize("target", ["wav", "flac", "aiff"])
@pytest.mark.parametrize("source", ["flac", "mp3", "m4a", "ogg", "oga", "wav", "caf"])
def test_tags_and_cover_art_stay_but_for_replay_gain(source, target, song, tmp_path):
    path, out = tmp_path / f"tagged.{source}", tmp_path / f"out.{target}"
    has_cover, cover = source in ("flac", "mp3", "m4a"), tmp_path / "cover.png"
    picture = [
        "-i",
        cover,
        *["-map", "0", "-map", "1", "-c:v", "copy", "-disposition:v", "attached_pic"],
    ]
    ffmpeg("-f", "lavfi", "-i", "color=s=16x16", "-frames:v", 1, cover)
    tags = ["-metadata", f"title={TITLE}", "-metadata", "REPLAYGAIN_TRACK_GAIN=-3 dB"]
    ffmpeg("-i", song, *(picture if has_cover else []), *tags, path)
    assert not succeed(tmp_path, "widen", path, "-o", out).stderr
    tags, streams = probe(out)
    assert tags["title"] == TITLE and "replaygain_track_gain" not in tags
    assert len(streams) == 1 + has_cover
    assert (cover.read_bytes() in out.read_bytes()) == has_cover


@NEEDS_CORPUS
@pytest.mark.parametrize(
    ("name", "kept"),
    [("time-reference.wav", ["time_reference"]), ("tagged.flac", ["title", "isrc"])],
)
def test_the_reported_files_keep_their_tags(name, kept, tmp_path):
    path = Path(CORPUS, "field", name)
    succeed(tmp_path, "render", path, "-o", tmp_path / name)
    before, after = probe(path)[0], probe(tmp_path / name)[0]
    assert all(after[tag] == before[tag] for tag in kept)


def test_a_folders_levels_and_the_ceiling_are_ffmpegs(tmp_path):
    def by_ffmpeg(path):
        line = ["ffmpeg", "-i", path, *["-af", "ebur128=peak=true", "-f", "null", "-"]]
        text = subprocess.run(line, capture_output=True, text=True, check=True).stderr
        return [
            float(re.findall(f" {name}: +(.+) ", text)[-1].split()[0])
            for name in ("I", "Peak")
        ]

    folder, out = tmp_path / "in", tmp_path / "out.wav"
    folder.mkdir()
    for name, channels in [("pair.wav", 2), ("surround.wav", 6)]:
        audio = 3 * tones(96_000, channels)
        audio[:, 1] = 0.6 * audio[:, 0] + 0.8 * audio[:, 1]
        soundfile.write(folder / name, audio, 48_000, "FLOAT", format="WAVEX")
    for row in json.loads(succeed(tmp_path, "analyze", folder, "--json").stdout)[
        "files"
    ]:
        figures = [row["loudness"], row["true_peak"]]
        assert figures == pytest.approx(by_ffmpeg(folder / row["file"]), abs=0.11)
        assert row["correlation"] == pytest.approx(0.6, abs=0.01)
    line = ["widen", folder / "pair.wav", "--width=60", "--ceiling=-6", "-o", out]
    assert "turned down" in succeed(tmp_path, *line).stderr
    assert by_ffmpeg(out)[1] == pytest.approx(-6, abs=0.1)
