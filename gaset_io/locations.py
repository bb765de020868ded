"""Where the cache and the user's own files live."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    return Path(os.environ.get("GASET_CACHE_DIR") or platformdirs.user_cache_dir("gaset"))


def data_folder() -> Path:
    """For what the user made or paid for, which must outlive a cleared cache."""
    return Path(os.environ.get("GASET_DATA_DIR") or platformdirs.user_data_dir("gaset"))
