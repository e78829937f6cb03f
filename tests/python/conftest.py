"""Loads the built VST3. `cargo xtask test` builds it and runs these tests."""

import os
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pedalboard
import pytest

ROOT = Path(__file__).parents[2]
REBUILD = "run `cargo xtask bundle widthpot`"


@pytest.fixture(scope="session")
def bundle():
    """Refuses a bundle that is older than a file that it was built from."""
    bundles = Path(os.environ.get("WIDTHPOT_BUNDLES", ROOT / "target" / "bundled"))
    path, sources = bundles / "Widthpot.vst3", bundles / "sources.txt"
    for needed in (path, sources):
        if not needed.exists():
            pytest.fail(f"{needed} is missing: {REBUILD}")
    bundled = sources.stat().st_mtime_ns
    for name in sources.read_text(encoding="utf-8").splitlines():
        source = ROOT / name
        if not source.exists() or source.stat().st_mtime_ns > bundled:
            pytest.fail(f"{name} has changed since the bundles were built: {REBUILD}")
    # On Windows, pedalboard takes the library inside the bundle.
    inside = path / "Contents" / "x86_64-win" / path.name
    return str(inside if os.name == "nt" else path)


@pytest.fixture(scope="session")
def keepers(bundle):
    """Instances that live on, so that the others need not build their filters again."""
    plugins = [pedalboard.load_plugin(bundle, plugin_name="Widthpot") for _ in "ab"]
    for plugin, rate in zip(plugins, [44_100, 48_000], strict=True):
        plugin(np.zeros((5, 16), np.float32), rate)
    return plugins


@pytest.fixture
def load(bundle, keepers, tmp_path, monkeypatch):
    """Makes a new instance, with parameters under pedalboard's names for them."""
    monkeypatch.setenv("WIDTHPOT_HOME", str(tmp_path))

    def load(name="Widthpot", **settings):
        return pedalboard.load_plugin(bundle, settings, plugin_name=name)

    return load


@pytest.fixture
def desktop(tmp_path_factory):
    # Imported here, as the Python for Wine has only what the VST3's tests need.
    from desktop import Desktop

    with ExitStack() as stack:
        # A short path, as it will hold a socket.
        yield Desktop(tmp_path_factory.mktemp("home"), stack)
