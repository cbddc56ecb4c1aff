"""Unsplit's Python API. The names below are public and stay compatible; submodules are not."""

from core.api import rounds, routable, solve
from core.formats import load, save
from core.formats.graphs.networkx_graph import from_networkx, to_networkx
from core.lanes import lanes
from core.model.errors import (
    FormatWarning,
    InputError,
    NoRoutingError,
    NotFoundError,
    UnsplitError,
    VerificationError,
    VerificationWarning,
)
from core.model.growth import grown
from core.model.items import Arc, Node, Order, Pin
from core.model.network import Network
from core.model.outages import Case, Outages
from core.model.plan import Plan
from core.model.results import Bottleneck, Costs, PartialRouting, Path, Round, Routing, Schedule
from core.model.settings import Settings
from core.outage_study import outages
from core.plans import keep, restore
from core.traffic_matrix import traffic_matrix
from core.verifier import verify

__all__ = [
    "Arc",
    "Bottleneck",
    "Case",
    "Costs",
    "FormatWarning",
    "InputError",
    "Network",
    "NoRoutingError",
    "Node",
    "NotFoundError",
    "Order",
    "Outages",
    "PartialRouting",
    "Path",
    "Pin",
    "Plan",
    "Round",
    "Routing",
    "Schedule",
    "Settings",
    "UnsplitError",
    "VerificationError",
    "VerificationWarning",
    "from_networkx",
    "grown",
    "keep",
    "lanes",
    "load",
    "outages",
    "restore",
    "rounds",
    "routable",
    "save",
    "solve",
    "to_networkx",
    "traffic_matrix",
    "verify",
]
