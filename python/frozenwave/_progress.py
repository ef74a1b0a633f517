"""Progress on standard error."""

from __future__ import annotations

import sys
import time

BAR_WIDTH = 30
# In seconds. A shorter run shows nothing.
QUIET_START = 1.0
# In seconds: the least time between two drawings of a bar, and between two lines of a log.
BAR_INTERVAL = 0.1
LOG_INTERVAL = 10.0


class ProgressDisplay:
    """A bar on a terminal or in a notebook, and otherwise a line now and then."""

    def __init__(self) -> None:
        self._bar = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._began = time.monotonic()
        self._due = self._began + QUIET_START
        self._drawn = 0

    def __call__(self, stage: str, fraction: float) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + (BAR_INTERVAL if self._bar else LOG_INTERVAL)
        figures = f"{int(100 * fraction):3d} %  {now - self._began:.0f} s"
        if self._bar:
            line = f"{stage:9} [{'=' * round(BAR_WIDTH * fraction):-<{BAR_WIDTH}}] {figures}"
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._drawn = len(line)
        else:
            print(stage, figures, file=sys.stderr, flush=True)

    def clear(self) -> None:
        """Removes the bar, so that other text may take its line."""
        if self._drawn:
            print(f"\r{' ' * self._drawn}\r", end="", file=sys.stderr, flush=True)
        self._drawn = 0
