"""What a map shows, apart from how it is drawn and from the coasts under it.

`result_scenes.py` makes the scenes of a result and of an event. `terminal.py`, `svg.py` and the
TUI's `MapView` draw any scene.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from adsbtui.basics.geo import Point


class Tone(Enum):
    """What a marker or a track says. `Tone(verdict)` works, and the value is the legend's word."""

    PLAIN = "no verdict"
    PASS = "pass"
    UNKNOWN = "unknown"
    FAIL = "fail"
    IMPLAUSIBLE = "implausible"
    LOST = "lost GNSS"
    REGAINED = "regained GNSS"
    START = "start"
    END = "end"
    EVENT = "middle of an event"


class Grade(IntEnum):
    """How bad a cell is, from the best to the worst."""

    NONE = 0
    NO_GNSS = 1
    """Its only affected aircraft never had GNSS."""
    LOW = 2
    MIDDLE = 3
    HIGH = 4

    @property
    def words(self) -> str:
        return ("none", "never had GNSS", "under 10 %", "10 to 50 %", "over 50 %")[self]


class Border(Enum):
    """What an outline is the border of."""

    AREA = auto()
    EVENT = auto()
    RANGE = auto()
    LOW_RANGE = auto()


@dataclass(frozen=True)
class Marker:
    """An aircraft, or another single place. Its label is left out where there is no room."""

    point: Point
    tone: Tone = Tone.PLAIN
    label: str = ""
    """Outside text is safe here."""
    selected: bool = False
    """It is highlighted, and its label comes before all others."""
    heading_deg: float | None = None


@dataclass(frozen=True)
class Track:
    """An unbroken line in one tone. A flight is several: a break is where two do not meet."""

    points: Sequence[Point]
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class Outline:
    """A ring, whose last point is joined to its first."""

    points: Sequence[Point]
    border: Border
    legend: str


@dataclass(frozen=True)
class Receiver:
    """A receiver's place."""

    point: Point
    name: str = ""


class Patch(NamedTuple):
    """A cell of a layer, by its south-west corner."""

    south: float
    west: float
    grade: Grade
    note: str = ""
    """Its figures, for a tooltip."""
    traffic: int = 1
    """How much it holds, in a unit that the cells of its layer share."""
    degraded_aircraft: int = 0
    """It is 0 in a layer that does not count aircraft."""


@dataclass(frozen=True)
class Layer:
    """One subject of a map. Only one layer shows at a time."""

    name: str
    """Such as "Interference"."""
    title: str
    """What it shows, such as "Share of aircraft degraded"."""
    patches: Sequence[Patch] = ()
    cell_deg: float = 1
    outlines: Sequence[Outline] = ()
    markers: Sequence[Marker] = ()


@dataclass(frozen=True)
class Scene:
    """A whole map. All but the layers shows at all times. An empty scene is the whole world."""

    layers: Sequence[Layer] = ()
    markers: Sequence[Marker] = ()
    tracks: Sequence[Track] = ()
    receivers: Sequence[Receiver] = ()
    area: Sequence[Outline] = ()
    """See `result_scenes.query_area`."""
    focus: Sequence[Point] = ()
    """The places that the first view must hold. Without any, it holds what the scene shows."""
    legend_tones: Sequence[Tone] = ()
    """Markers that the legend explains even while there is none, so that it keeps its size."""

    def layer(self, name: str | None = None) -> Layer:
        """The layer of this name, or else the first, or else one that shows nothing."""
        for layer in self.layers:
            if layer.name == name:
                return layer
        return self.layers[0] if self.layers else NO_LAYER


NO_LAYER = Layer("", "")
