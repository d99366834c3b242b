"""How to run each peer, and how to read its answer."""

import sys
from pathlib import Path


def from_cargo(name: str) -> Path:
    """A binary that `scripts/install-tools` built: the optimised one, if it is there."""
    optimised = Path(sys.prefix, "bin", name)
    return optimised if optimised.exists() else Path(sys.prefix, "unoptimised/bin", name)
