"""What a file or a link holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mapflab.model.instance import Instance
from mapflab.model.plan import Route


@dataclass(frozen=True)
class Document:
    """An instance, perhaps with a plan. `page` is the site's own JSON data: view, time, title and so on."""

    instance: Instance
    plan: Sequence[Route] | None = None
    page: Mapping[str, Any] | None = None
