"""The Comparison tab: the figures of two results, and what each of them found."""

from dataclasses import replace

from adsbtui.report.compare import comparison_section
from adsbtui.report.model import Facts, Section, Table
from adsbtui.results.schema import Result


def _findings(name: str, result: Result) -> Facts:
    items = [(found["severity"].capitalize(), found["text"]) for found in result["findings"]]
    return Facts(f"Findings of {name}", items)


def comparison_with_findings(a: Result, b: Result) -> Section:
    """The findings follow the table of figures, so that a wide terminal has them beside it."""
    section = comparison_section(a, b)
    blocks = list(section.blocks)
    figures = next(index for index, block in enumerate(blocks) if isinstance(block, Table))
    results = {"A": a, "B": b}
    findings = [_findings(name, result) for name, result in results.items() if "findings" in result]
    return replace(section, blocks=[*blocks[: figures + 1], *findings, *blocks[figures + 1 :]])
