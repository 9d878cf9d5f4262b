"""Settings for a process that is requal's alone. They must be made before numpy and polars load."""

import gc
import os
import sys

ENVIRONMENT = {
    # numpy's linear algebra is barely used, and its idle threads would take time from polars.
    "OPENBLAS_NUM_THREADS": "1",
    # Columns come and go by the thousand. Reusing their memory costs far less than getting fresh pages each time.
    "_RJEM_MALLOC_CONF": "dirty_decay_ms:5000,narenas:1,oversize_threshold:0,lg_extent_max_active_fit:20",
    "NUMPY_MADVISE_HUGEPAGE": "0",
}
# The same for numpy's arrays under glibc: M_TRIM_THRESHOLD, M_MMAP_THRESHOLD and M_ARENA_MAX.
_MALLOC_OPTIONS = {-1: 256 << 20, -3: 32 << 20, -8: 1}


def tune_process() -> None:
    for name, value in ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    # Start-up makes many objects and little garbage.
    gc.set_threshold(200_000, 20, 20)
    # A thread that comes back from polars with its next step should not wait long for another that is in Python.
    sys.setswitchinterval(0.0002)
    if sys.platform == "linux":
        import ctypes

        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            for option, size in _MALLOC_OPTIONS.items():
                mallopt(option, size)
