"""The kernel behind a served page: a lean IPython, in which a browser sets only what a control offers."""

import gc
import sys
from collections.abc import Callable, Collection
from typing import Any

_CONTROL_VALUES = ("value", "index", "selected_index")


def writable(widget: Any) -> Collection[str]:
    """The traits that a browser may set. ipywidgets would let it set all: a slider's `max`, or `_esm`."""
    from ipywidgets import DOMWidget
    from ipywidgets.widgets.widget_description import DescriptionWidget

    if hasattr(widget, "writable"):
        return widget.writable
    if widget._model_module != "anywidget":
        return _CONTROL_VALUES if hasattr(widget, "disabled") else ("selected_index",)
    inherited = {*DOMWidget.class_trait_names(), *DescriptionWidget.class_trait_names()}
    return [name for name in widget.keys if not name.startswith("_") and name not in inherited]


def guard(handle: Callable[[Any, dict], None]) -> Callable[[Any, dict], None]:
    """Wrap a widget's message handler, beneath any `set_state` that a subclass has of its own."""

    def guarded(widget: Any, message: dict) -> None:
        data = message["content"]["data"]
        if data.get("method") == "update":
            allowed = writable(widget)
            data["state"] = {name: value for name, value in data["state"].items() if name in allowed}
        handle(widget, message)

    return guarded


def main() -> None:
    # Nobody debugs or completes code here, and thirty kernels would each pay for the tools.
    for unused in ("debugpy", "jedi"):
        sys.modules[unused] = None  # type: ignore[assignment]

    from ipykernel.kernelapp import IPKernelApp
    from ipywidgets import Widget, register_comm_target

    Widget._handle_msg = guard(Widget._handle_msg)
    app: Any = IPKernelApp.instance()
    app.initialize([*sys.argv[1:], "--HistoryManager.enabled=False", "--colors=nocolor"])
    # ipykernel 6 would warn, once for each visitor, that it has no debugger.
    app.log.addFilter(lambda record: "debugpy_stream" not in record.getMessage())
    # ipywidgets does this on import only if a kernel is running by then.
    register_comm_target()
    # What the notebook leaves is there for good. The collector need not search it while a visitor waits.
    app.shell.events.register("post_execute", gc.freeze)
    app.start()


if __name__ == "__main__":
    main()
