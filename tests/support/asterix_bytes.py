"""Target reports as ASTERIX CAT021 records, blocks and packets, without the product's code.

The items written here are the same in editions 2.1 to 2.7. Bytes are built for all reports at
once, as a table with a row for each report, in which `ABSENT` marks the bytes that are left out.
"""

import struct

import numpy as np

ABSENT = -1
SECOND = 1_000_000
DAY = 86_400 * SECOND

REPORT = np.dtype(
    [
        ("sent", "i8"),  # Unix time in microseconds, as are the next two
        ("time", "i8"),  # when the position report was received
        ("velocity_time", "i8"),
        ("station", "i4"),  # 256 * SAC + SIC
        ("address", "i4"),
        ("address_type", "i1"),
        ("ground", "?"),
        ("lat", "f8"),  # NaN without a position
        ("lon", "f8"),
        ("feet", "f8"),  # NaN without a pressure altitude
        ("knots", "f8"),  # NaN without a ground vector
        ("track", "f8"),
        ("callsign", "i8"),  # eight characters of six bits, or ABSENT
        ("category", "i1"),  # as item 020 numbers them, or ABSENT
        ("version", "i1"),
        ("nac_v", "i1"),  # NUCr in version 0
        ("nic", "i1"),  # NUCp in version 0
        ("nic_baro", "i1"),
        ("sil", "i1"),
        ("nac_p", "i1"),
        ("sil_supplement", "i1"),
        ("sda", "i1"),
        ("gva", "i1"),
        ("pic", "i1"),
    ]
)

_MOST_RECORDS = 12
"""In a block, so that its datagram fits an Ethernet frame."""
_SERVICE_EVERY = 50
"""Datagrams from one block of another category to the next."""
_LINK_1090ES = 2
_PCAP_HEADER = struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 1)
_ETHERNET = bytes.fromhex("01005e000115 020000000001 0800")
_HOSTS = bytes([192, 0, 2, 1, 239, 0, 1, 21])
_PORT = 8600


def _octets(values, count, present=None):
    """A table of the values' last `count` bytes, the most significant first."""
    table = values.astype(">i8").view(np.uint8).reshape(-1, 8)[:, 8 - count :].astype(np.int16)
    if present is not None:
        table[~present] = ABSENT
    return table


def _steps(values, step):
    return np.rint(np.nan_to_num(values) / step).astype(np.int64)


def _extended(parts):
    """Parts of seven bits, each with its extension bit. Trailing zeros are dropped."""
    table = np.empty((len(parts[0]), len(parts)), np.int16)
    more = np.zeros(len(table), bool)
    for place in reversed(range(len(parts))):
        table[:, place] = parts[place].astype(np.int16) << 1 | more
        more = more | (parts[place] != 0)
        if place:
            table[~more, place] = ABSENT
    return table


def _time_of_day(moments):
    return moments % DAY * 128 // SECOND


def _quality(reports):
    return _extended(
        [
            reports["nac_v"] << 4 | reports["nic"],
            reports["nic_baro"] << 6 | reports["sil"] << 4 | reports["nac_p"],
            reports["sil_supplement"] << 4 | reports["sda"] << 2 | reports["gva"],
            reports["pic"] << 3,
        ]
    )


def _position(reports, size, step):
    placed = ~np.isnan(reports["lat"])
    return np.hstack(
        [_octets(_steps(reports[name], step), size, placed) for name in ("lat", "lon")]
    )


def _items(reports):
    """Each item's table, by its place in the field specification."""
    moving = ~np.isnan(reports["knots"])
    speed = _steps(reports["knots"], 3600 / 2**14)
    track = _steps(reports["track"], 360 / 2**16) % 2**16
    descriptor = [reports["address_type"] << 4, reports["ground"].astype(np.int8) << 5]
    return {
        1: _octets(reports["station"], 2),  # 010
        2: _extended(descriptor),  # 040
        6: _position(reports, 3, 180 / 2**23),  # 130
        7: _position(reports, 4, 180 / 2**30),  # 131
        11: _octets(reports["address"], 3),  # 080
        12: _octets(_time_of_day(reports["time"]), 3),  # 073
        14: _octets(_time_of_day(reports["velocity_time"]), 3, moving),  # 075
        17: _quality(reports),  # 090
        18: _octets(reports["version"] << 3 | _LINK_1090ES, 1),  # 210
        21: _octets(_steps(reports["feet"], 25), 2, ~np.isnan(reports["feet"])),  # 145
        26: _octets(speed << 16 | track, 4, moving),  # 160
        28: _octets(_time_of_day(reports["sent"]), 3),  # 077
        29: _octets(reports["callsign"], 6, reports["callsign"] != ABSENT),  # 170
        30: _octets(reports["category"], 1, reports["category"] != ABSENT),  # 020
    }


def _records(reports):
    """The records end to end, and where each begins, followed by where the last ends."""
    items = _items(reports)
    specification = np.zeros((5, len(reports)), np.int16)
    for number, table in items.items():
        part, bit = divmod(number - 1, 7)
        specification[part, table[:, 0] != ABSENT] |= 0x40 >> bit
    table = np.hstack([_extended(specification), *items.values()])
    written = table != ABSENT
    ends = np.cumsum(written.sum(axis=1))
    return table[written].astype(np.uint8).tobytes(), [0, *ends.tolist()]


def block(category, records):
    return struct.pack(">BH", category, 3 + len(records)) + records


def _service_blocks(station, moment):
    """The station's status (category 023), and the editions that it uses (247)."""
    source = station.to_bytes(2)
    time = _time_of_day(moment).to_bytes(3)
    status = b"\xd8" + source + b"\x01" + time + b"\x00"
    editions = b"\xb0" + source + time + bytes([1, 21, 2, 6])
    return block(23, status) + block(247, editions)


def datagrams(reports, other_categories=True):
    """(moment, payload) for reports in the order of `sent`. Those sent together share a block."""
    data, offsets = _records(reports)
    sent = reports["sent"]
    stations = reports["station"]
    changes = np.flatnonzero((np.diff(sent) != 0) | (np.diff(stations) != 0)) + 1
    found = []
    for begin, end in zip([0, *changes.tolist()], [*changes.tolist(), len(sent)], strict=True):
        for first in range(begin, end, _MOST_RECORDS):
            moment = int(sent[first])
            payload = block(21, data[offsets[first] : offsets[min(first + _MOST_RECORDS, end)]])
            if other_categories and len(found) % _SERVICE_EVERY == 0:
                payload = _service_blocks(int(stations[first]), moment) + payload
            found.append((moment, payload))
    return found


def bare(reports, **options):
    """A recording of blocks end to end."""
    return b"".join(payload for _, payload in datagrams(reports, **options))


def pcap(reports, **options):
    return capture_of(datagrams(reports, **options))


def capture_of(timed_payloads):
    """A capture of UDP over IPv4 and Ethernet, with the checksums left to the network card."""
    parts = [_PCAP_HEADER]
    for moment, payload in timed_payloads:
        udp = struct.pack(">HHHH", _PORT, _PORT, 8 + len(payload), 0)
        ip = struct.pack(">BBHHHBBH", 0x45, 0, 28 + len(payload), 0, 0x4000, 64, 17, 0) + _HOSTS
        packet = _ETHERNET + ip + udp + payload
        parts.append(struct.pack("<IIII", *divmod(moment, SECOND), len(packet), len(packet)))
        parts.append(packet)
    return b"".join(parts)


def together(*stations):
    """Several stations' reports, as one network carries them."""
    reports = np.concatenate(stations)
    return reports[np.argsort(reports["sent"], kind="stable")]
