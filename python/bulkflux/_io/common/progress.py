"""A progress bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm


@contextmanager
def progress(total: int | None, noun: str = "points") -> Iterator[Callable[[int], object]]:
    """Show a bar on a terminal, once a run has lasted a second."""
    with tqdm(
        total=total, unit=f" {noun}", unit_scale=True, disable=None, delay=1, leave=False
    ) as bar:
        yield bar.update
