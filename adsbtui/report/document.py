"""A result as the sections of a report."""

from dataclasses import replace

from adsbtui.report.model import Block, Map, Section, Table
from adsbtui.report.sections.aircraft import aircraft_section
from adsbtui.report.sections.altitude import altitude_section
from adsbtui.report.sections.bounds import accuracy_section, integrity_section
from adsbtui.report.sections.groups import groups_section
from adsbtui.report.sections.interference import interference_section
from adsbtui.report.sections.plausibility import plausibility_section
from adsbtui.report.sections.reception import reception_section
from adsbtui.report.sections.requirements import requirements_section
from adsbtui.report.sections.summary import summary_section
from adsbtui.report.sections.trends import trends_section
from adsbtui.report.sections.update import update_section
from adsbtui.report.sections.versions import versions_section
from adsbtui.results.schema import QueryDict, Result

_SECTION_MAKERS = (
    summary_section,
    versions_section,
    integrity_section,
    accuracy_section,
    requirements_section,
    aircraft_section,
    trends_section,
    interference_section,
    plausibility_section,
    altitude_section,
    update_section,
    groups_section,
    reception_section,
)


def sections(result: Result) -> list[Section]:
    """The whole report. The summary comes first."""
    return [_with_area(make(result), result["query"]) for make in _SECTION_MAKERS]


def _with_area(section: Section, query: QueryDict) -> Section:
    """Every map shows the query's area, whichever section made it."""
    outline = query.get("outline") or []
    blocks = [
        replace(block, area=query["bbox"], outline=outline) if isinstance(block, Map) else block
        for block in section.blocks
    ]
    return replace(section, blocks=blocks)


def visible(section: Section) -> list[Block]:
    """The blocks that are drawn."""
    blocks = [block for block in section.blocks if _is_visible(block)]
    return [block.as_drawn() if isinstance(block, Table) else block for block in blocks]


def _is_visible(block: Block) -> bool:
    if isinstance(block, Table):
        return bool(block.rows) and not block.only_csv
    if isinstance(block, Map):
        return bool(block.cells)
    return True
