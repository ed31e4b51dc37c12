"""`mbwo serve` and `mbwo lab` as a lecturer meets them in a terminal."""

import re
import signal
import socket
import sys
from contextlib import suppress
from urllib.parse import urlsplit

import psutil
import pytest
import segno
from support import Served, Server
from support.process import MBWO, is_running, wait_until
from support.visitor import Visitor
from typer.testing import CliRunner

from mbwo_widgets.classroom.kernels import pool
from mbwo_widgets.cli import app
from mbwo_widgets.hosting.places import shipped_notebooks

posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process.")


def listened_on(processes):
    addresses = set()
    for member in processes:
        with suppress(psutil.NoSuchProcess):  # the browser that was started, or JupyterLab's call of npm
            addresses |= {c.laddr.ip for c in member.net_connections() if c.status == psutil.CONN_LISTEN}
    return addresses


def listening(server):
    """The addresses on which the server and its kernels listen."""
    return listened_on([server.process, *server.children()])


def press_ctrl_c(server, times=1):
    children = server.children()
    assert children
    for _ in range(times):
        server.process.send_signal(signal.SIGINT)
    assert server.process.wait(60) == 0
    assert not any(map(is_running, children))
    assert not re.search("Traceback|WARNING|DeprecationWarning", server.output)


def browser_that_notes(home):
    """The environment for a web browser that only writes down what it is to open."""
    script = home / "browser.py"
    script.write_text(f"import sys; open({str(home / 'opened')!r}, 'a').write(sys.argv[1])")
    return {"BROWSER": f"{sys.executable} {script} %s"}


def opened(home):
    return wait_until(lambda: (home / "opened").exists() and (home / "opened").read_text(), "the browser")


def squares(output):
    """The dark squares of a QR code that is drawn in light blocks, without its margin of two."""
    lines = [line[4:] for line in output.splitlines() if re.fullmatch(r"    [█▀▄][█▀▄ ]+", line)]
    rows = [[int(block not in light) for block in line] for line in lines for light in ("█▀", "█▄")]
    return [bytearray(row[2:-2]) for row in rows[2 : len(rows[0]) - 2]]


@posix
def test_a_class_from_start_to_ctrl_c(tmp_path):
    keys = {"MBWO_TOKEN": "monday-at-nine", "MBWO_PRESENTER": "for-my-eyes-only"}
    with Served(tmp_path, class_size=2, env=keys) as server:
        link = server.address()
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=monday-at-nine", link)
        server.wait_for("Ready: 3 kernels are warm")
        assert squares(server.output) == list(segno.make_qr(link).matrix)
        assert len(server.children()) == 3 and listening(server) == {"127.0.0.1"}
        assert server.presenters_link() == f"{link}&presenter=for-my-eyes-only"
        assert not any(keys.keys() & kernel.environ() for kernel in server.children())
        students = [Visitor(link) for _ in range(3)]
        assert [student.knock().status for student in students] == [200] * 3
        assert students[0].connect().holder("_values")
        projected = students[0].fetch("/join")
        assert link in projected.text and "data:image/svg+xml" in projected.text
        wait_until(lambda: len(server.children()) > 3, "a spare kernel to be half started")
        press_ctrl_c(server, times=2)
        assert server.output.endswith("Stopped.\n")


@posix
def test_alone_it_is_on_loopback_with_no_token_and_killing_it_ends_its_kernel(tmp_path):
    with Server(*MBWO, "serve", "--port", "0", home=tmp_path, env=browser_that_notes(tmp_path)) as server:
        assert opened(tmp_path) == server.address()
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/", server.address())
        assert listening(server) == {"127.0.0.1"}
        visitor = Visitor(server.address())
        assert visitor.fetch("/", headers={"Host": "elsewhere.invalid"}).status == 403
        assert visitor.knock().status == 200
        kernels = server.children()
        server.process.kill()
        server.process.wait()
        wait_until(lambda: not any(map(is_running, kernels)), "the kernels to notice")


def test_short_of_memory_it_warns_and_a_full_room_turns_over(tmp_path):
    code = (
        "from mbwo_widgets.classroom import limits, serve; "
        "from mbwo_widgets.classroom.kernels import memory, pool; plan = memory.plan; "
        "memory.plan = lambda size, free: (pool.Sizes(2, 0, 2), plan(size, 2 * memory.PER_KERNEL)[1]); "
        "serve.serve(host='127.0.0.1', port=0, class_size=30, browser=False, limits=limits.Limits(absent=4))"
    )
    with Server("-c", code, home=tmp_path) as server:
        server.wait_for(r"(?s)Warning: a class of 30 .* enough for 2.*Ready")
        assert re.search(r"token=[a-z2-9]{12}$", server.address())
        first, phone = (Visitor(server.address()).arrive().connect() for _ in range(2))
        assert "The room is full" in Visitor(server.address()).knock().text

        first.tell(first.holder("_values"), method="custom", content={"seed": 77})
        second = Visitor(server.address(), first.cookies).arrive().connect()
        assert first.ending() == pool.MOVED
        first.leave()
        assert second.ending() is None and second.find(_link="seed=77")

        phone.vanish()
        assert wait_until(phone.ending, "the cull") == pool.ABANDONED
        assert Visitor(server.address()).arrive().ending() is None


def test_a_notebook_that_raises_stops_the_server_with_the_cause(tmp_path):
    with Served(tmp_path, "raise KeyError('the cause')") as server:
        server.wait_for(r"(?s)cannot be served.*the cause")
        assert server.process.wait(60) != 0


@pytest.mark.parametrize("command", ["serve", "lab"])
def test_a_busy_port_gets_a_sentence(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        result = CliRunner().invoke(app, [command, "--port", str(port)])
    assert result.exit_code == 1 and result.output.startswith(f"Port {port} is in use")
    assert not list(tmp_path.iterdir())


def test_a_weak_token_is_refused():
    result = CliRunner().invoke(app, ["serve", "--host", "127.0.0.1"], env={"MBWO_TOKEN": "abc"})
    assert result.exit_code == 1 and "10 to 64" in result.output


@posix
def test_lab_copies_the_course_opens_its_first_lesson_and_stops_on_ctrl_c(tmp_path):
    folder = tmp_path / "mbwo-lessons"
    folder.mkdir()
    (folder / "03_the_hunt.ipynb").write_text("my work")
    with Server(*MBWO, "lab", "--port", "0", home=tmp_path, env=browser_that_notes(tmp_path)) as server:
        link = server.address()
        assert urlsplit(link).path == urlsplit(opened(tmp_path)).path == "/lab/tree/01_meet_the_pod.ipynb"
        assert {path.name for path in folder.glob("*.ipynb")} == {
            path.name for path in shipped_notebooks().glob("*.ipynb")
        }
        assert (folder / "03_the_hunt.ipynb").read_text() == "my work"
        student = Visitor(link)
        assert student.fetch("/api/contents").status == 403
        assert student.fetch(f"/api/kernels?{urlsplit(link).query}", "POST").status == 201
        wait_until(lambda: listened_on(server.children()), "the kernel")
        assert listening(server) == {"127.0.0.1"}
        press_ctrl_c(server)
