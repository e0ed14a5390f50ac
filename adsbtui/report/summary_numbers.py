"""The figures that a summary gives in sentences, as numbers for `summary.csv`."""

from adsbtui.results.schema import Result, total_of

Numbers = dict[str, float | None]


def _verdicts(result: Result) -> Numbers:
    overall = result["requirements"][result["query"]["profile"]]["overall"]
    names = ("Pass share", "Fail share", "Unknown share")
    if overall is None or total_of(overall) == 0:
        return dict.fromkeys(names)
    counts = (overall["pass"], overall["fail"], overall["unknown"])
    return {name: count / total_of(overall) for name, count in zip(names, counts, strict=True)}


def _read(result: Result) -> Numbers:
    summary = result["input"]
    return {
        "Aircraft": sum(counts["aircraft"] for counts in result["versions"].values()),
        "Files": summary["files"],
        "Messages": summary["messages"],
        "Counted messages": summary["counted"],
        "Bad lines": summary["bad_lines"],
        "Positions inside": summary["positions"]["inside"],
        "Positions outside": summary["positions"]["outside"],
        "Positions unlocated": summary["positions"]["unlocated"],
        "Duration s": summary["duration_s"],
    }


def _recorded(result: Result) -> Numbers:
    coverage = result["coverage"]
    return {
        "Window s": coverage["window_s"] if coverage else None,
        "Recorded s": coverage["recorded_s"] if coverage else None,
        "Recorded share": coverage["share"] if coverage else None,
        "Gaps": coverage["gap_count"] if coverage else None,
    }


def _asked(result: Result) -> Numbers:
    query = result["query"]
    reference = query["reference"]
    box = query["bbox"]
    circle = query.get("circle")
    band = query.get("altitude")
    return {
        "Reference lat deg": reference["lat"] if reference else None,
        "Reference lon deg": reference["lon"] if reference else None,
        "Area west deg": box["west"] if box else None,
        "Area south deg": box["south"] if box else None,
        "Area east deg": box["east"] if box else None,
        "Area north deg": box["north"] if box else None,
        "Area radius NM": circle["radius_nm"] if circle else None,
        "Altitude from ft": band["low_ft"] if band else None,
        "Altitude to ft": band["high_ft"] if band else None,
    }


def _decoded(result: Result) -> Numbers:
    decoded = result["input"].get("decoded")
    return {
        "Decoded reports": decoded["reports"] if decoded else 0,
        "Decoded interval s": decoded["interval_s"] if decoded else None,
    }


def summary_numbers(result: Result) -> Numbers:
    """Every result has the same keys in the same order, so that many days can be put together."""
    return _verdicts(result) | _read(result) | _recorded(result) | _asked(result) | _decoded(result)
