"""Where the app's own files and its cache live."""

import os
from pathlib import Path

import platformdirs


def app_folder() -> Path:
    """The folder of app.py, pages/ and sample_data/: inside gaset_ui in a wheel, else the root."""
    root = Path(__file__).resolve().parents[1]
    bundle = root / "gaset_ui" / "bundle"
    return bundle if bundle.is_dir() else root


def cache_folder() -> Path:
    return Path(os.environ.get("GASET_CACHE_DIR") or platformdirs.user_cache_dir("gaset"))


def data_folder() -> Path:
    """For what the user made or paid for, which must outlive a cleared cache."""
    return Path(os.environ.get("GASET_DATA_DIR") or platformdirs.user_data_dir("gaset"))
