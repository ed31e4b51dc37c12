"""The time and memory that each notebook takes from top to bottom on one core, against what Binder allows.

    python benchmarks/notebook_cost.py            every notebook
    python benchmarks/notebook_cost.py 03 11      those whose names begin so

Each gets a new kernel, whose start is counted. The exit status is 1 if a notebook is over a limit.
It runs on Linux only.
"""

import ast
import os
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parents[1] / "notebooks"
SECONDS, MEGABYTES = 30, 1000
#: Run as a last cell. A child's peak is added to the kernel's, as if both came at once.
METER = """
import resource as _r
_used = [_r.getrusage(who) for who in (_r.RUSAGE_SELF, _r.RUSAGE_CHILDREN)]
sum(u.ru_utime + u.ru_stime for u in _used), sum(u.ru_maxrss for u in _used) * 1024 / 1e6
"""


def measure(cells: list[nbformat.NotebookNode]) -> tuple[float, float, float]:
    """Wall seconds, the kernel's processor seconds, and its peak megabytes."""
    notebook = nbformat.v4.new_notebook(cells=[*cells, nbformat.v4.new_code_cell(METER)])
    with tempfile.TemporaryDirectory() as folder:
        client = NotebookClient(
            notebook,
            kernel_name="python3",
            timeout=600,
            store_widget_state=False,
            extra_arguments=["--log-level=ERROR"],
            resources={"metadata": {"path": folder}},
        )
        start = time.perf_counter()
        client.execute()
        wall = time.perf_counter() - start
    return wall, *ast.literal_eval(notebook.cells[-1].outputs[0].data["text/plain"])


def main() -> int:
    paths = [
        path for path in sorted(FOLDER.glob("*.ipynb")) if path.name.startswith(tuple(sys.argv[1:]) or "")
    ]
    if not paths:
        sys.exit(f"No notebook's name begins with {' or '.join(sys.argv[1:])}.")
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # kernels inherit it
    print(f"{'notebook':34}{'wall s':>8}{'CPU s':>8}{'× empty':>9}{'MB':>6}{'file kB':>9}")
    empty, over = measure([]), False
    print(f"{'an empty notebook':34}{empty[0]:8.1f}{empty[1]:8.1f}{1:9.1f}{empty[2]:6.0f}")
    for path in paths:
        wall, cpu, memory = measure(nbformat.read(path, 4).cells)
        over |= (late := wall > SECONDS or memory > MEGABYTES)
        figures = f"{wall:8.1f}{cpu:8.1f}{cpu / empty[1]:9.1f}{memory:6.0f}{path.stat().st_size / 1000:9.0f}"
        print(f"{path.stem:34}{figures}{'  over a limit' * late}", flush=True)
    print(f"The limits are {SECONDS} s of wall time and {MEGABYTES} MB.")
    return int(over)


if __name__ == "__main__":
    sys.exit(main())
