import subprocess
import sys

from tests.databases import PATIENCE, ROOT

# In a process of its own, because a deadlock on Python's lock would stop the tests too.
_WRITE_WHILE_READING = """
import sys, threading
from pathlib import Path
import polars as pl
from connectors.parse_cache import keep_frame, keep_frames, kept_frame, kept_frames

sys.setswitchinterval(1e-5)
shared, folder, written = pl.DataFrame({"a": [1, 2]}), Path(sys.argv[1]), threading.Event()

def read():
    while not written.is_set():
        shared.lazy()

threading.Thread(target=read, daemon=True).start()
for _ in range(100):
    keep_frames({"shared": shared}, folder)
    keep_frame(shared, folder / "alone")
written.set()
print(kept_frames(folder)["shared"].rows(), kept_frame(folder / "alone").rows())
"""


def test_a_frame_can_be_kept_while_another_thread_reads_it(tmp_path):
    command = [sys.executable, "-c", _WRITE_WHILE_READING, str(tmp_path)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE)
    assert done.stdout.strip() == "[(1,), (2,)] [(1,), (2,)]", done.stderr
