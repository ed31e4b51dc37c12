"""Ctrl-C while a kernel is starting. Each test holds open a gap that a busy machine leaves by chance."""

import sys

import pytest
from support import Server
from support.hosts import write_notebook

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process.")

CTRL_C_AS_THE_SERVER_CONNECTS = """
start_channels = KernelClient.start_channels
def start_and_interrupt(*args, **kwargs):
    start_channels(*args, **kwargs)
    signal.raise_signal(signal.SIGINT)
KernelClient.start_channels = start_and_interrupt
"""
THREADS_START_LATE = """
run = HBChannel.run
HBChannel.run = lambda thread: (time.sleep(1), run(thread))
"""
THE_SERVER_STALLS_AFTER_A_SIGNAL = """
killpg = os.killpg
os.killpg = lambda *args: (killpg(*args), time.sleep(0.5))
"""


@pytest.mark.parametrize(
    "gap", [THREADS_START_LATE, THE_SERVER_STALLS_AFTER_A_SIGNAL], ids=["late thread", "stalled server"]
)
def test_the_server_stops_without_a_traceback(gap, tmp_path):
    code = f"""
import os, pathlib, signal, time
from jupyter_client.channels import HBChannel
from jupyter_client.client import KernelClient
from mbwo_widgets.classroom.serve import serve
{CTRL_C_AS_THE_SERVER_CONNECTS}
{gap}
notebook = pathlib.Path({str(write_notebook("1", tmp_path))!r})
serve(host=None, port=0, class_size=1, browser=False, notebook=notebook)
"""
    with Server("-c", code, home=tmp_path) as server:
        assert server.process.wait(60) == 0
        assert "Traceback" not in server.output and server.output.endswith("Stopped.\n")
