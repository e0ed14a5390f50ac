"""One flight of an aircraft."""

from adsbtui.report.sections.flights import flight_blocks
from adsbtui.results.schema import AircraftReport, Flight
from adsbtui.tui.analysis.section_view import widgets_of
from adsbtui.tui.widgets.page import Sheet


class FlightScreen(Sheet):
    """`flight` is one of the report's flights. Escape leaves the screen."""

    def __init__(self, flight: Flight, report: AircraftReport) -> None:
        number = report["flights"].index(flight) + 1
        blocks = flight_blocks(number, flight)
        super().__init__(f"Aircraft {report['address']}", *widgets_of(blocks))
