"""`widthpot track`, on a scanned head at known poses and on portraits."""

import json
import os
import socket
import struct
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from command_line import PROGRAM, run
from head import HEADER, Head, frames
from matplotlib.cbook import get_sample_data
from PIL import Image, ImageOps

RATE = 30
# A webcam in a dim room.
NOISE = 4
MEDIAPIPE = os.environ.get("WIDTHPOT_MEDIAPIPE_PYTHON")
# Grace Hopper, by the US Navy, in the public domain.
PORTRAIT = get_sample_data("grace_hopper.jpg", asfileobj=False)


@pytest.fixture(scope="module")
def picture():
    if "WIDTHPOT_HEAD_SCAN" not in os.environ:
        pytest.skip("WIDTHPOT_HEAD_SCAN is not set")
    return cache(Head().picture)


def track(folder, source, *options):
    result = run(folder, "track", "--print", "--from", source, *options)
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def video(folder, pictures):
    path = folder / "video.y4m"
    with open(path, "wb") as file:
        file.writelines([HEADER, *frames(pictures, NOISE)])
    return path


def poses(folder, pictures):
    """Metres to the right, the distance and the yaw, with NaN for no face."""
    lines = track(folder, video(folder, pictures))
    return np.array(
        [[line[key] for key in ("x", "distance", "yaw")] for line in lines], float
    )


def test_yaw_and_position_are_found(tmp_path, picture):
    turns = [(0, 1, yaw) for yaw in (0, 15, 30, 45, 30, 15, 0, -15, -30, -45, -30, -15)]
    places = [(x, 1, 0) for x in (0, 0.1, 0.2, 0.3, 0.2, 0.1, 0, -0.1, -0.2, -0.3)]
    for wanted in (turns, places):
        found = poses(tmp_path, [picture(pose) for pose in wanted for _ in range(12)])
        errors = abs(found[11::12] - wanted).max(0)
        print(
            f"at worst {100 * errors[0]:.1f} cm sideways, {100 * errors[1]:.1f} cm in distance, {errors[2]:.1f}°"
        )
        assert (errors < [0.015, 0.05, 5]).all()


@pytest.mark.parametrize("pose", [(0, 1, 0), (0.2, 1, 30), (-0.3, 2, 0)])
def test_a_still_head_gives_a_still_pose(tmp_path, picture, pose):
    found = poses(tmp_path, [picture(pose)] * 4 * RATE)[RATE:]
    jitter = found.std(0) * [1000, 1000, 1]
    print(
        f"{jitter.round(2)} mm, mm and degrees rms at {pose}, off by {(found.mean(0) - pose).round(2)}"
    )
    assert (jitter < np.multiply([2, 4, 0.4], pose[1] ** 2)).all()


@pytest.mark.parametrize("step", [1, 3, 6])
def test_a_turn_lags_little(tmp_path, picture, step):
    """Against the same turn with each picture held, which leaves out the model's own bias."""
    yaws = range(0, 19 if step < 6 else 37, step)
    pictures = [picture((0, 1, yaw)) for yaw in yaws]
    held = poses(tmp_path, [one for one in pictures for _ in range(15)])[14::15, 2]
    turning = poses(tmp_path, pictures[:1] * 15 + pictures)[15:, 2]
    lag = 1000 * np.mean((held - turning)[len(yaws) // 3 :]) / (step * RATE)
    print(f"{lag:.0f} ms at {step * RATE}° a second")
    assert lag < 65


def test_a_second_face_does_not_take_over_at_once(tmp_path, picture):
    own, other = (-0.2, 1, 0), (0.15, 0.7, 0)
    parts = [
        ([own], 10),
        ([own, other], 10),
        ([other], RATE),
        ([own, other], 10),
        ([other], 4 * RATE),
    ]
    x = poses(
        tmp_path, [picture(*heads) for heads, count in parts for _ in range(count)]
    )[:, 0]
    np.testing.assert_allclose(np.r_[x[:20], x[52:60]], own[0], atol=0.02)
    assert np.isnan(x[22:50]).all() and np.isnan(x[62:145]).all()
    np.testing.assert_allclose(x[-10:], other[0], atol=0.02)


def test_a_portrait_and_its_mirror_image_in_a_folder(tmp_path):
    found = []
    for name, change in [
        ("a.jpg", Image.Image.copy),
        ("a.png", ImageOps.mirror),
        ("b.PNG", ImageOps.grayscale),
    ]:
        (folder := tmp_path / name[::-1]).mkdir()
        change(Image.open(PORTRAIT)).save(folder / name)
        (folder / "notes.txt").write_text("no picture")
        [line] = track(tmp_path, folder)
        found.append([line["x"], line["yaw"]])
    plain, mirrored, grey = np.array(found)
    assert (abs(plain + mirrored) < [0.01, 4]).all() and (
        abs(plain - grey) < [0.01, 3]
    ).all()
    assert abs(plain[1]) < 5


@pytest.mark.skipif(not MEDIAPIPE, reason="`cargo xtask face-models` runs it")
def test_the_landmarks_are_mediapipes(tmp_path, picture):
    pictures = [Image.open(PORTRAIT)]
    pictures += [Image.fromarray(picture((0.1, 0.7, yaw))) for yaw in (-45, -20, 0, 30)]
    pictures += [
        Image.open(path) for path in os.environ.get("WIDTHPOT_PORTRAITS", "").split()
    ]
    for one in pictures:
        for frame in range(4):
            one.convert("RGB").save(tmp_path / f"{frame}.png")
        own = np.array(track(tmp_path, tmp_path, "--landmarks")[-1]["landmarks"])
        peer = [MEDIAPIPE, Path(__file__).with_name("face_mesh.py"), tmp_path / "0.png"]
        theirs = np.array(json.loads(subprocess.check_output(peer)))
        error = np.linalg.norm(own - theirs, axis=1).mean() / np.linalg.norm(
            theirs[33] - theirs[263]
        )
        print(f"{100 * error:.1f} % of the distance between the eyes' outer corners")
        assert error < 0.02


def test_the_helper_sends_poses_and_ends_with_its_parent(tmp_path, picture):
    source = video(tmp_path, [picture((0, 1, 0))] * 2)
    with socket.socket(type=socket.SOCK_DGRAM) as port:
        port.bind(("127.0.0.1", 0))
        port.settimeout(60)
        os.mkfifo(pipe := tmp_path / "endless")
        options = ["--helper", "--port", str(port.getsockname()[1]), "--from", pipe]
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        with (
            subprocess.Popen([PROGRAM, "track", *options], **streams) as helper,
            open(pipe, "wb") as camera,
        ):
            camera.write(source.read_bytes())
            camera.flush()
            assert struct.unpack("<6d", port.recv(99)) == (0, 1, 0, 0, 0, 0)
            assert json.loads(helper.stdout.readline())["preview"]["face"]
            assert helper.poll() is None
            helper.stdin.close()
            assert helper.wait(60) == 0


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\0\0\0\x18ftypmp42", "not a Y4M video; convert it"),
        (b"YUV4MPEG2 W64 H64 F30:1 C420p10\n", "more than 8 bits"),
        (b"YUV4MPEG2 W9000 H64 F30:1\n", "the limit is 8192"),
        (b"YUV4MPEG2 W2 H2 F30:1\nFRAME\n123456garbage\n", "is damaged"),
    ],
)
def test_a_video_that_is_not_read_is_named(tmp_path, content, cause):
    (tmp_path / "video").write_bytes(content)
    result = run(tmp_path, "track", "--print", "--from", tmp_path / "video")
    assert result.returncode == 1 and cause in result.stderr


@pytest.mark.skipif(any(Path("/dev").glob("video*")), reason="there is a camera")
def test_no_camera_gets_advice(tmp_path):
    result = run(tmp_path, "track", "--print")
    assert (
        result.returncode == 1 and "no camera was found. Plug one in" in result.stderr
    )
