"""A result, made ready for the screens away from the thread that draws."""

from dataclasses import dataclass, field

from adsbtui.analysis.query import Query
from adsbtui.config.settings import Settings
from adsbtui.report.document import sections
from adsbtui.report.maps.result_scenes import result_scene
from adsbtui.report.maps.scene import Scene
from adsbtui.report.model import Section
from adsbtui.report.overview import Tile, tiles
from adsbtui.results.plausibility import ImplausibleAircraft
from adsbtui.results.schema import AircraftReport, AircraftRow, InterferenceEvent, Result

_MOST_REPORTS = 20


@dataclass(frozen=True)
class Answer:
    """All that takes a pass over the whole result is here, so that opening a view is quick."""

    result: Result
    query: Query | None
    """None for a saved result."""
    settings: Settings
    sections: dict[str, Section]
    """By title."""
    tiles: list[Tile]
    scene: Scene
    aircraft: dict[str, AircraftRow]
    """By address, as is `implausible`."""
    implausible: dict[str, ImplausibleAircraft]
    reports: dict[str, AircraftReport] = field(default_factory=dict)
    """The last few that were read, by address, so that coming back to an aircraft is quick."""

    @property
    def profile(self) -> str:
        return self.result["query"]["profile"]

    @property
    def events(self) -> list[InterferenceEvent]:
        found = self.result["interference"]
        return found["events"] if found else []

    def keep(self, report: AircraftReport) -> None:
        self.reports[report["address"]] = report
        if len(self.reports) > _MOST_REPORTS:
            del self.reports[next(iter(self.reports))]

    def rows_of(self, addresses: list[str]) -> list[AircraftRow]:
        """The rows of those addresses that the result lists."""
        return [self.aircraft[address] for address in addresses if address in self.aircraft]


def prepare(result: Result, settings: Settings, query: Query | None = None) -> Answer:
    plausibility = result.get("plausibility")
    implausible = plausibility["aircraft"] if plausibility else []
    return Answer(
        result=result,
        query=query,
        settings=settings,
        sections={section.title: section for section in sections(result)},
        tiles=tiles(result),
        scene=result_scene(result),
        aircraft={row["address"]: row for row in result["aircraft"] or []},
        implausible={row["address"]: row for row in implausible},
    )
