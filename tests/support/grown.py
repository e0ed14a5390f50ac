"""A real result, grown to the size of a large site's half year."""

from copy import deepcopy
from datetime import UTC, datetime, timedelta

AIRCRAFT = 50_000
DAYS = 180
EVENTS = 2000
RECEIVERS = 110
WORST = 1234
"""The index of the largest event, the longest spell and the worst hour."""

_START = datetime(2026, 1, 1, tzinfo=UTC)


def _time(hours):
    return (_START + timedelta(hours=hours)).strftime("%Y-%m-%dT%H:%M:%SZ")


def _address(number):
    return f"{0x400000 + number:06X}"


def _fleet(rows, count):
    return [rows[n % len(rows)] | {"address": _address(n)} for n in range(count)]


def _cells(cell):
    """Europe and the North Atlantic, in half degrees."""
    return [cell | {"south": 25 + y / 2, "west": x / 2 - 70} for y in range(90) for x in range(220)]


def _event(event, number):
    when = {"start": _time(2 * number), "end": _time(2 * number + 1)}
    when |= {"start_s": 7200.0 * number, "end_s": 7200.0 * number + 3600}
    count = 60 if number == WORST else 3 + number % 4
    spells = [event["spells"][0] | when | {"address": _address(number + n)} for n in range(count)]
    if number == WORST:
        spells[0]["end_s"] += 7200
    addresses = [spell["address"] for spell in spells]
    lists = {"aircraft": addresses, "spells": spells, "no_gnss_spells": spells[:2]}
    return event | when | lists | {"no_gnss": addresses[:2]}


def _grow_interference(found):
    found["events"] = [_event(found["events"][0], number) for number in range(EVENTS)]
    for key in ("degraded", "no_gnss", "no_position"):
        found[key] = [_address(number) for number in range(5000)]
    found["cells"] = [
        cell | {"aircraft": 20, "degraded": number * number % 23 % 21}
        for number, cell in enumerate(_cells(found["cells"][0]))
    ]
    found["by_hour"] = [
        {"start": _time(hour), "aircraft": 90, "degraded": hour % 7, "no_gnss": 1}
        for hour in range(24 * DAYS)
    ]
    found["by_hour"][WORST]["degraded"] = 80


def _grow_plausibility(found):
    place = {"lat": 55.0, "lon": 20.0, "distance_km": 700.0}
    when = {"first": _time(0), "last": _time(1), "first_s": 0.0, "last_s": 3600.0, "place": place}
    counts = {"checks": {"horizon": 9}, "messages": 9, "reports": 9, "passing": 1, "rejected": 1}
    found["aircraft"] = _fleet([when | counts | {"text": "It cannot be true."}], 3000)
    addresses = [row["address"] for row in found["aircraft"]]
    group = when | {"radius_km": 1.0}
    found["spoofing"] = [group | {"aircraft": addresses[: 2 + n]} for n in range(300)]
    found["rejected_by_aircraft"] = dict.fromkeys(addresses, 1)
    found["rejected"] = len(addresses)


def _grow_reception(result):
    receiver = result["reception"]["receivers"][0]
    days = [receiver["days"][0] | {"day": _time(24 * day)[:10]} for day in range(DAYS)]
    places = [{"name": f"site-{n}", "lat": 40 + n / 10, "lon": n % 30} for n in range(RECEIVERS)]
    result["reception"]["receivers"] = [receiver | place | {"days": days} for place in places]
    result["input"]["receivers"] = {place["name"]: 1000 for place in places}
    copies = {"copies": 5, "lag_s": 0.1, "twice_after_s": None}
    by_name = dict.fromkeys(result["input"]["receivers"], copies)
    result["input"]["copies"] = {"count": 5 * RECEIVERS, "estimated": 0, "receivers": by_name}


def _grow_time(result):
    point = max(result["trends"]["points"], key=lambda point: point["messages"])
    points = [
        point | {"start": _time(24 * day), "overall": point["overall"] | {"fail": day * 97 % 9000}}
        for day in range(DAYS)
    ]
    result["trends"] = {"step": "day", "points": points}
    gaps = [{"start": _time(n), "end": _time(n + 0.1), "seconds": 360.0} for n in range(200)]
    window = {"start": _time(0), "end": _time(24 * DAYS), "window_s": 86400.0 * DAYS}
    result["coverage"] |= window | {"gaps": gaps, "gap_count": 3000}


def grown(small):
    """`small` must have an interference event, a receiver with a position, and dates."""
    result = deepcopy(small)
    result["aircraft"] = _fleet(result["aircraft"], AIRCRAFT)
    update = result["update"]
    update["by_aircraft"] = _fleet(update["by_aircraft"], AIRCRAFT)
    update["by_hour"] = [update["by_hour"][0] | {"start": _time(n)} for n in range(24 * DAYS)]
    update["cells"] = _cells(update["cells"][0])
    group = next(iter(result["groups"]["country"].values()))
    result["groups"]["operator"] = {f"operator {number}": group for number in range(3000)}
    result["warnings"] = [f"file {number} ends early" for number in range(4000)]
    _grow_interference(result["interference"])
    _grow_plausibility(result["plausibility"])
    _grow_reception(result)
    _grow_time(result)
    return result
