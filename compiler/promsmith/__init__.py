"""promsmith compiles a radio site's description into what each device loads.

The names in `__all__` are the whole public API.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

__version__ = "0.3.0"
__all__ = ["Diagnostic", "Result", "SiteError", "__version__", "build", "check"]

if TYPE_CHECKING:
    from promsmith.diagnostics import Diagnostic, SiteError
    from promsmith.site.api import Result, build, check
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that `promsmith --version` does not import the compiler.
        if name not in __all__:
            raise AttributeError(f"module 'promsmith' has no attribute '{name}'")
        from promsmith.site import api

        return getattr(api, name)
