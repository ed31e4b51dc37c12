"""The server behind `mbwo lab`. test_opening.py uses it through a browser."""

from pathlib import Path
from pkgutil import resolve_name
from unittest.mock import Mock

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

from mbwo_widgets.launch.lab import _options


def test_a_kernels_websocket_does_not_hold_short_messages_back(monkeypatch):
    options = _options(Path("course"), port=1, token="t", first="lab", browser=False)
    connection = resolve_name(options["ServerApp.kernel_websocket_connection_class"])
    monkeypatch.setattr(ZMQChannelsWebsocketConnection, "connect", lambda _: "connected")
    monkeypatch.setattr(connection, "websocket_handler", socket := Mock())
    assert connection().connect() == "connected"
    socket.set_nodelay.assert_called_once_with(True)
