"""Voilà's part: start a kernel, run the notebook in it and render the page."""

import asyncio
import logging
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.asynchronous.client import AsyncKernelClient
from traitlets.config import Config
from voila.app import Voila
from voila.configuration import VoilaConfiguration
from voila.notebook_renderer import NotebookRenderer
from voila.utils import get_page_config

from ...hosting import LaunchError
from ...hosting.kernelspec import ENCRYPTION, OwnKernel
from ...hosting.places import TEMPLATE
from .meter import Meter
from .pool import Seat

#: The only front-end extensions that a page loads, whatever else is installed.
EXTENSIONS = ["anywidget", "@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8"]
_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_PRIVATE = ("MBWO_TOKEN", "MBWO_PRESENTER")
_START_PATIENCE = 180
_COLOURS = re.compile(r"\x1b\[[\d;]*m")


class GuardedKernel(OwnKernel):
    module = f"{__package__}.kernel"


class _Client(AsyncKernelClient):
    """Has no heartbeat: that thread, if stopped as it starts, opens sockets until there are none left.

    The manager and the pool watch the kernel's process, so nobody would listen to it.
    """

    def start_channels(self, *args: Any, **kwargs: Any) -> None:
        super().start_channels(*args, **kwargs | {"hb": False})


class VoilaKernels:
    """Uses Voilà's parts but not its `initialize`, so that no user's `voila.json` can loosen a guard."""

    def __init__(
        self, notebook: Path, scratch: Path, *, token: str, join_link: str, variables: Mapping[str, str]
    ) -> None:
        config = Config(
            VoilaConfiguration={
                "template": TEMPLATE,
                "allow_template_override": "NO",
                "extension_allowlist": EXTENSIONS,
                "kernel_spec_manager_class": GuardedKernel,
                "show_tracebacks": True,
            },
            MappingKernelManager=ENCRYPTION,
            KernelManager={"autorestart": False},
            # Its limit would drop a widget's messages without a word; the channel has limits of its own.
            ZMQChannelsWebsocketConnection={"limit_rate": False},
        )
        voila = self.voila = Voila(config=config, notebook_path=str(notebook), token=token)
        voila.log_level = logging.CRITICAL
        voila.connection_dir = str(scratch)
        voila.voila_configuration = VoilaConfiguration(parent=voila)
        voila.setup_template_dirs()
        self.settings = {**voila.init_settings(), "config": config}
        self._manager = voila.kernel_manager
        self._manager.root_dir = str(scratch)
        self._manager.context.set(zmq.MAX_SOCKETS, 8192)
        self._page_config = get_page_config("/", self.settings, voila.log, voila.voila_configuration)
        self._page_config["mbwoJoinLink"] = join_link
        self._notebook = notebook.name
        self._exporter: Any = None
        self._launches: set[asyncio.Task] = set()
        self._environment = {
            **{name: value for name, value in os.environ.items() if name not in _PRIVATE},
            **variables,
            **dict.fromkeys(_ONE_THREAD, "1"),
            "IPYTHONDIR": str(scratch),
            "MBWO_STILLS": "0",
            "VOILA_PREHEAT": "True",
        }

    async def start(self) -> Seat:
        # Cancelled half way, a launch would leave a process that the manager has not yet heard of.
        launch = asyncio.create_task(self._manager.start_kernel(path="", env=self._environment))
        self._launches.add(launch)
        launch.add_done_callback(self._launches.discard)
        kernel_id = await asyncio.shield(launch)
        try:
            page = await asyncio.wait_for(self._render(kernel_id), _START_PATIENCE)
            return Seat(kernel_id, page, Meter(self._manager.get_kernel(kernel_id).provisioner.pid))
        except Exception:
            await self.end(kernel_id)
            raise

    async def end(self, kernel_id: str) -> None:
        # A dashboard has nothing to save, and a kernel that is stuck would not hear a request.
        with suppress(Exception):
            # The manager would interrupt it first, which one that is starting answers with a traceback.
            await self._manager.get_kernel(kernel_id).provisioner.kill()
        with suppress(Exception):
            await asyncio.shield(self._manager.shutdown_kernel(kernel_id, now=True))

    async def end_all(self) -> None:
        await asyncio.gather(*self._launches, return_exceptions=True)
        await asyncio.gather(*map(self.end, self._manager.list_kernel_ids()))

    async def _render(self, kernel_id: str) -> str:
        voila = self.voila
        renderer = NotebookRenderer(
            voila_configuration=voila.voila_configuration,
            traitlet_config=voila.config,
            notebook_path=self._notebook,
            template_paths=voila.template_paths,
            config_manager=voila.config_manager,
            contents_manager=voila.contents_manager,
            base_url="/",
            kernel_spec_manager=voila.kernel_spec_manager,
            page_config=self._page_config,
        )
        renderer.log = voila.log
        await renderer.initialize()
        # A new exporter compiles the templates again, and the whole room would wait for it.
        renderer.exporter = self._exporter = self._exporter or renderer.exporter
        kernel = self._manager.get_kernel(kernel_id)
        kernel.client_factory = _Client
        try:
            page = await renderer.generate_content_str(kernel_id, kernel)
        finally:
            if client := getattr(getattr(renderer, "executor", None), "kc", None):
                client.stop_channels()
        for cell in renderer.executor.nb.cells:
            for output in cell.get("outputs", []):
                if output.output_type == "error":
                    traceback = _COLOURS.sub("", "\n".join(output.traceback))
                    raise LaunchError(
                        f"{self._notebook} raised an error, so it cannot be served.\n{traceback}"
                    )
        return page
