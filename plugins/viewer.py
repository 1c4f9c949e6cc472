"""Shows a model in the OCP CAD viewer: the one in VS Code, or the standalone one in a browser."""

from __future__ import annotations

import contextlib
import io
import os
import threading
import time
import warnings
from collections.abc import Iterator
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from ..calc.errors import DesignError
from ..geometry.kernel import require_kernel

if TYPE_CHECKING:
    from ..geometry.parts import Model

__all__ = ["Viewer", "open_viewer"]

_HOST = "127.0.0.1"
_USUAL_PORT = 3939
_INSTALL = 'install the `view` extra: `pip install ".[view]"` in the Shaftwright folder'
_SETTLING = 1.0
# In radians between facets, and as a share of a part's size: just finer than the client's own deflection.
_COIL_ANGLES = {"wire": 0.8, "spring": 0.5}
_DEFLECTION = 1 / 3000
_FRAMES = 96
_SECONDS = 8.0


class Viewer:
    """A viewer on this machine, by its port. `own` is the standalone viewer's state, if this process serves it."""

    def __init__(self, port: int, own: Any = None) -> None:
        self.port = port
        self._own = own
        self._page: object = None

    @property
    def url(self) -> str:
        return f"http://{_HOST}:{self.port}/viewer"

    @property
    def served_here(self) -> bool:
        """Whether the viewer ends with this process."""
        return self._own is not None

    def page_opened(self) -> bool:
        """True once for each browser page that has loaded from our own viewer, which keeps no model to give it."""
        if self._own is None or self._own.browser in (None, self._page):
            return False
        self._page, self._own.splash = self._own.browser, True
        # A page may connect before it has put up its logo, which would replace the model.
        time.sleep(_SETTLING)
        return True

    def show(self, model: Model, name: str, *, animate: bool = False) -> bool:
        """Replaces what the viewer shows, and says whether it had a page to show it on.

        With `animate` the model's motion is played, and what would hide it is see-through.
        """
        import ocp_vscode

        from .assemblies import assembly_of

        if self._own is not None and self._own.browser is None:
            return False
        if not _answers(self.port):
            raise DesignError(f"view: the viewer on port {self.port} has stopped; start it again")
        _mesh_coils(model)
        moving = animate and model.motion is not None
        assembly = assembly_of(model, name, see_through=_covers(model) if moving else ())
        # The client lists every part's path, and warns that the camera stays where the user put it.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            ocp_vscode.set_port(self.port, _HOST)
            ocp_vscode.show(assembly, progress="")
            if moving:
                animation = ocp_vscode.Animation()
                for path, action, values in _tracks(model):
                    times = np.linspace(0, _SECONDS, len(values)).tolist()
                    animation.add_track(f"/{assembly.name}/{path}", action, times, values)
                animation.animate(1)
            # The model is passed on by another thread, so the viewer's logo may take a moment to go.
            for _ in range(10):
                if not ocp_vscode.send_command("config").get("_splash"):
                    return True
                time.sleep(0.1)
        return False


@contextlib.contextmanager
def open_viewer(port: int | None = None) -> Iterator[Viewer]:
    """The viewer that is running; or else the standalone one, served on loopback until the block ends.

    Without a `port` it is the one that OCP_PORT names, or the latest viewer to have started, or 3939.
    """
    if find_spec("ocp_vscode") is None:
        raise DesignError(f"view: the viewer's client, ocp-vscode, is missing; {_INSTALL}")
    require_kernel()
    port = port or _port_from_environment()
    if running := next(filter(_answers, [port] if port else _known_ports()), None):
        yield Viewer(running)
        return
    if find_spec("ocp_viewer") is None:
        raise DesignError(f"view: no viewer is running; start OCP CAD Viewer in VS Code, or {_INSTALL}")

    from ocp_viewer.server import create_server

    port = port or _USUAL_PORT
    try:
        state, server = create_server({"host": _HOST, "port": port})
    except OSError as error:
        raise DesignError(f"--port: no viewer can start on {port} ({error.strerror}); choose another port") from None
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield Viewer(port, state)
    finally:
        server.shutdown()
        if page := state.browser:
            page.close()


def _port_from_environment() -> int | None:
    text = os.environ.get("OCP_PORT", "").strip() or "0"
    if not text.isdecimal() or int(text) > 65535:
        raise DesignError(f"OCP_PORT: {text!r} is not a port; set it to a number from 1 to 65535, or unset it")
    return int(text) or None


def _known_ports() -> list[int]:
    """The client would stop to ask which of several viewers is meant, so the choice is made here."""
    from ocp_viewer_core.state import get_ports

    try:
        listed = [int(port) for port in get_ports()]
    except (OSError, RuntimeError, ValueError):
        listed = []
    return [*reversed(listed), _USUAL_PORT]


def _answers(port: int) -> bool:
    """The client only warns when no viewer is there, so ask first."""
    from websockets.exceptions import WebSocketException
    from websockets.sync.client import connect

    try:
        with connect(f"ws://{_HOST}:{port}", open_timeout=3, close_timeout=0.1, proxy=None):
            return True
    except (OSError, WebSocketException):
        return False


def _mesh_coils(model: Model) -> None:
    """The client keeps a mesh that it finds. Its own, with 60 sides to a wire, takes minutes on a wound shaft."""
    from OCP.Bnd import Bnd_Box
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepMesh import BRepMesh_IncrementalMesh

    for part in model.parts:
        if angle := _COIL_ANGLES.get(part.category):
            box = Bnd_Box()
            BRepBndLib.Add_s(part.solid.wrapped, box, False)
            BRepMesh_IncrementalMesh(part.solid.wrapped, box.SquareExtent() ** 0.5 * _DEFLECTION, False, angle, True)


def _covers(model: Model) -> set[str]:
    """The parts that stand still, and those that there is one of and are no standard part: housings and hubs."""
    moved, counts = model.motion(0.5) if model.motion else {}, model.counts()
    still = {each.part for each in model.placements if each.name not in moved}
    return still | {part.name for part in model.parts if counts[part.name] == 1 and not part.category}


def _tracks(model: Model) -> Iterator[tuple[str, str, list[list[float]]]]:
    """The motion as the viewer takes it: a shift in the assembly's frame, and a turn in the part's own."""
    from scipy.spatial.transform import Rotation

    frames = [model.motion(phase) for phase in np.linspace(0, 1, _FRAMES + 1).tolist()] if model.motion else []
    for each in model.placements:
        if any(each.name in frame for frame in frames):
            rest, poses = each.matrix, np.array([frame.get(each.name, each.matrix) for frame in frames])
            yield each.name, "t", (poses[:, :3, 3] - rest[:3, 3]).round(6).tolist()
            yield each.name, "q", Rotation.from_matrix(rest[:3, :3].T @ poses[:, :3, :3]).as_quat().round(8).tolist()
