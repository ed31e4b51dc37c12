"""`mbwo lab`: JupyterLab on a working copy of the course."""

import secrets
import signal
import sys
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyterlab.labapp import LabApp

from ..hosting import network
from ..hosting.kernelspec import ENCRYPTION, OwnKernel
from ..hosting.places import TEMPLATE, put_first, shipped_notebooks, use_own_jupyter_files
from .lessons import RECORDS, copy_lessons

USUAL_PORT = 8888


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends a kernel's messages at once. TCP would hold a short one back, for up to 40 ms, to add to it."""

    websocket_handler: Any

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()


def lab(folder: Path, *, port: int | None, browser: bool) -> None:
    """Bring `folder` up to date and serve it until Ctrl-C."""
    sockets = network.listen(network.LOOPBACK, port, usual=USUAL_PORT)
    port = sockets[0].getsockname()[1]
    folder = folder.expanduser().resolve()
    copied = copy_lessons(shipped_notebooks(), folder)
    print(copied.summary(), flush=True)

    use_own_jupyter_files()
    # So that `!pip` in a cell, and a terminal, mean this environment even if it was never activated.
    put_first("PATH", Path(sys.executable).parent)
    token = secrets.token_hex(24)
    first = f"lab/tree/{quote(copied.lessons[0])}" if copied.lessons else "lab"
    options = _options(folder, port=port, token=token, first=first, browser=browser)

    for held in sockets:
        held.close()
    # Voilà's import switches on Jupyter's remarks about its own code, which no student can act on.
    import_module("voila")
    warnings.simplefilter("ignore", DeprecationWarning)
    # As command-line options, these outrank the user's own Jupyter configuration.
    server = LabApp.initialize_server([f"--{name}={value}" for name, value in options.items()])
    # Away from a terminal, Jupyter would leave on Ctrl-C without ending its kernels.
    signal.signal(signal.SIGINT, lambda *_: server.stop(from_signal=True))
    address = f"{network.url(network.LOOPBACK, port)}{first}?token={token}"
    server.io_loop.add_callback(
        print, f"JupyterLab is ready. Ctrl-C stops it.\n\n    {address}\n", flush=True
    )
    server.start()


def _options(folder: Path, *, port: int, token: str, first: str, browser: bool) -> dict[str, object]:
    return {
        "ServerApp.ip": network.LOOPBACK,
        "ServerApp.port": port,
        "ServerApp.port_retries": 0,
        "ServerApp.base_url": "/",
        "ServerApp.certfile": "",
        "ServerApp.keyfile": "",
        "ServerApp.root_dir": folder,
        "ServerApp.open_browser": browser,
        # A browser in a sandbox (Ubuntu's Firefox, or Windows' from WSL) cannot read the redirect file.
        "ServerApp.use_redirect_file": False,
        "ServerApp.allow_root": True,
        "ServerApp.answer_yes": True,
        "ServerApp.log_level": "ERROR",
        "ServerApp.kernel_spec_manager_class": f"{OwnKernel.__module__}.{OwnKernel.__name__}",
        "ServerApp.kernel_websocket_connection_class": f"{__name__}.{PromptConnection.__name__}",
        **{f"MappingKernelManager.{name}": value for name, value in ENCRYPTION.items()},
        "IdentityProvider.token": token,
        "LabApp.log_level": "ERROR",
        "LabApp.default_url": f"/{first}",
        "LabApp.open_browser": browser,
        "LabApp.news_url": None,
        "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "LabApp.extension_manager": "readonly",
        "LabApp.expose_app_in_browser": True,
        "LabApp.workspaces_dir": folder / RECORDS / "workspaces",
        "VoilaConfiguration.template": TEMPLATE,
        "VoilaConfiguration.show_tracebacks": True,
    }
