"""Loads the CAD kernel, and says what is missing when it will not load."""

from ..calc.errors import DesignError

__all__ = ["require_kernel"]

_SYSTEM_PACKAGES = {"libGL.so": "libgl1", "libX11.so": "libx11-6", "libXrender.so": "libxrender1"}


def require_kernel() -> None:
    """Import CadQuery. It links to OpenGL and X11 even where there is no screen."""
    try:
        import cadquery  # noqa: F401
    except ImportError as error:
        for library, package in _SYSTEM_PACKAGES.items():
            if library in str(error):
                raise DesignError(
                    f"CadQuery needs the system library {library}: install {package} "
                    f"(on Debian or Ubuntu, `apt-get install {' '.join(_SYSTEM_PACKAGES.values())}`)"
                ) from None
        raise
