"""The recordings people really have: every spelling gives the result of the clean archive."""

import bz2
import gzip
import json
import lzma
import random
import re
from datetime import UTC, datetime
from functools import cache

import pytest
import zstandard

from adsbtui import analyze
from tests.support import DATA
from tests.support.frames import (
    T0,
    archive_text,
    beast,
    figures,
    gps_clock,
    mixed_rows,
    position,
    status,
    track,
    write,
)

ROWS = mixed_rows()
AREA = {"bbox": (14, 50.05, 15, 51), "reference": (50.1, 14.26)}
LEGACY = (DATA / "tesi-2016" / "150915,131642.txt").read_text()
COMPRESSORS = {
    "gzip": gzip.compress,
    "zstd": zstandard.compress,
    "xz": lzma.compress,
    "bzip2": bz2.compress,
}


def result_of(content, **options):
    return analyze(write("any.name", content), **AREA, **options)


@cache
def clean_figures():
    return figures(result_of(archive_text(ROWS)))


@cache
def clean_result(text):
    return analyze(write("clean", text))


def table(row, head=""):
    return head + "".join(row(T0 + time, text) + "\n" for time, text in ROWS)


def date(time, spelling):
    return datetime.fromtimestamp(round(time, 3), UTC).strftime(spelling)


def ticks(time, megahertz=12):
    return round((time - T0 + 5) * 1000) * 1000 * megahertz


def shuffled(text):
    head, *lines = text.splitlines(keepends=True)
    return head + "".join(random.Random(1).sample(lines, len(lines)))


def dump(time, text):
    return (
        b"\x1a\xe8"
        + round(time * 1000).to_bytes(8, "little")
        + b"\x1a\xe3"
        + bytes(range(8))
        + beast(text, 7)
    )


DATED = {
    "pyModeS": table(lambda t, f: f"{t:.3f},{f},{f[2:8]},{f[8:22]}"),
    "rs1090": table(lambda t, f: f"{t:.6f},{beast(f, 5).hex()}"),
    "rs1090 unescaped": table(lambda t, f: f"{t:.6f},1a33{0x1A:012x}1a{f}"),
    "OpenSky": shuffled(
        table(
            lambda t, f: f'"[{{""serial"":1,""t"":{t}}}]",{f},{t:.3f},{t + 9},17',
            "sensors,rawmsg,mintime,maxtime,df\n",
        )
    ),
    "shuffled archive": shuffled(archive_text(ROWS)),
    "ms, title, tabs": table(
        lambda t, f: f"7\t{f}\t{round(t * 1e3)}", "Export of Monday\n\nn\tmessage\tts\n"
    ),
    "µs, spaces": table(lambda t, f: f"  {round(t * 1e3)}000   {f} "),
    "ns, quotes": table(lambda t, f: f'"{round(t * 1e3)}000000","{f}"', '"Timestamp","Frame"\n'),
    "decimal comma": table(lambda t, f: f"{t:.3f};{f};;".replace(".", ","), "sep=;\nčas;zpráva;;\n")
    + ";;;\n",
    "quoted decimal comma": table(lambda t, f: f'{f},"{str(round(t, 3)).replace(".", ",")}"'),
    "grouped digits": table(lambda t, f: f'"{t:,.3f}",{f}'),
    "ISO dates": table(lambda t, f: f"{date(t + 3600, '%Y-%m-%dT%H:%M:%S.%f+01:00')},{f}"),
    "dates, spaces": table(lambda t, f: f"{date(t, '%Y-%m-%d %H:%M:%S.%f')} {f}"),
    "date and time columns": table(
        lambda t, f: f"{date(t, '%d.%m.%Y;%H:%M:%S,%f')};*{f}", "date;time;msg\n"
    ),
    "commented header": table(lambda t, f: f"{t + 99},{t:.3f},{f}", "# received,time,frame\n"),
    "jet1090": table(
        lambda t, f: json.dumps({"timestamp": round(t, 3), "frame": f.lower(), "df": "17"})
    ),
    "pyModeS JSON": table(
        lambda t, f: json.dumps({"df": 17, "raw_msg": f, "timestamp": round(t, 3)})
    ),
    "readsb dump": zstandard.compress(b"".join(dump(T0 + time, text) for time, text in ROWS)),
    **{name: compress(archive_text(ROWS).encode()) for name, compress in COMPRESSORS.items()},
    **{
        f"{name} in parts": b"".join(
            compress(line.encode()) for line in archive_text(ROWS).splitlines(True)
        )
        for name, compress in COMPRESSORS.items()
    },
}
CLOCKED = {
    "Beast": b"".join(beast(text, ticks(T0 + time)) for time, text in ROWS),
    "Beast at 20 MHz": b"".join(beast(text, ticks(T0 + time, 20)) for time, text in ROWS),
    "Beast cut at both ends": b"\x33\x1a\x1a\x33ab"
    + b"".join(beast(text, ticks(T0 + time)) for time, text in ROWS)
    + b"\x1a3abc",
    "AVR @ under a banner": table(
        lambda t, f: f"@{ticks(t):012X}{f};", "----\n| dump1090 2012 |\n" * 90
    ),
    "AVR % with a suffix": table(lambda t, f: f"%{ticks(t):012X}{f};[12, 7]"),
    "AVR <": table(lambda t, f: f"<{ticks(t):012X}1A{f};"),
    "AVR with no line ends": table(lambda t, f: f"@{ticks(t):012X}{f};").replace("\n", ""),
    "verbose": table(
        lambda t, f: (
            f"@{ticks(t):012X}{f};\nCRC: 000000 (ok)\n"
            f"DF 17: ADS-B message.\n  ICAO Address : {f[2:8]}\n"
        )
    ),
    "seconds from zero": table(lambda t, f: f"{t - T0:.3f},{f}", "time,frame\n"),
}
UNTIMED = {
    "AVR *": table(lambda _, f: f"*{f};"),
    "AVR :": table(lambda _, f: f":{f};"),
    "hex": table(lambda _, f: f),
    "table": table(lambda _, f: f"{f[2:8]},{f}", "icao,msg\n"),
    "JSON": table(lambda _, f: json.dumps({"raw_msg": f})),
    "Beast": b"".join(beast(text) for _, text in ROWS),
}
SAVED_AS = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-be"),
    "lower case": str.lower,
    "blank lines and spaces": lambda text: "\n \n" + text.replace("\n", " \n\n  "),
    "no final newline": str.rstrip,
}


@pytest.mark.parametrize("name", DATED)
def test_dated_formats(name):
    result = result_of(DATED[name])
    # These made-up aircraft do not move as their velocities say, in whatever format.
    assert [warning for warning in result["warnings"] if "false positions" not in warning] == []
    assert figures(result) == clean_figures()


@pytest.mark.parametrize("name", CLOCKED)
def test_formats_with_only_a_clock(name):
    result = result_of(CLOCKED[name], start="2026-01-01")
    assert figures(result) == clean_figures()
    undated = result_of(CLOCKED[name])
    assert (undated["versions"], undated["input"]["duration_s"]) == (
        result["versions"],
        result["input"]["duration_s"],
    )
    assert (undated["coverage"], undated["trends"], undated["aircraft"][0]["first_seen"]) == (
        None,
        None,
        None,
    )
    with pytest.raises(ValueError, match=r"has no dates.*--start"):
        result_of(CLOCKED[name], since="2026-01-01")


@pytest.mark.parametrize("name", UNTIMED)
def test_formats_without_times(name):
    result = analyze(write("any", UNTIMED[name]))
    assert result["versions"] == clean_result(archive_text(ROWS))["versions"]
    assert (result["input"]["duration_s"], result["interference"]["timed"]) == (None, False)
    assert result_of(UNTIMED[name])["input"]["positions"] == {
        "inside": 160,
        "outside": 80,
        "unlocated": 0,
    }


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize(
    "text",
    [archive_text(ROWS), LEGACY, CLOCKED["AVR <"], DATED["jet1090"], UNTIMED["hex"]],
    ids=range(5),
)
def test_files_as_people_save_them(text, saved):
    clean = clean_result(text)
    result = analyze(write("saved", SAVED_AS[saved](text)))
    assert (figures(result), result["warnings"]) == (figures(clean), clean["warnings"])


@pytest.mark.parametrize(
    "change",
    [
        lambda text: (
            text.replace("2015/09/15", "15.9.2015").replace(":42.", ":42,").replace("\n", ";\n")
        ),
        lambda text: text.replace("1,0,8,0,2,1,0", '"1,0,8,0,2,1,0"').replace(";", ","),
        lambda text: text.replace("2015/09/15", "9/15/2015").replace(";", "\t"),
    ],
)
def test_legacy_files_from_a_spreadsheet(change):
    assert figures(analyze(write("saved", change(LEGACY)))) == figures(clean_result(LEGACY))


def test_gps_time_takes_its_date_from_start_and_crosses_midnight():
    content = b"".join(beast(text, gps_clock(86380 + time)) for time, text in ROWS)
    summary = result_of(content, start="2026-03-01")["input"]
    assert (summary["first"], summary["last"]) == (
        "2026-03-01T23:59:40Z",
        "2026-03-02T00:00:19.700Z",
    )


def test_a_counter_that_restarts_begins_a_new_capture():
    first = track(500, 4)
    second = [(1, position(0))]
    result = result_of(b"".join(beast(text, ticks(T0 + time)) for time, text in first + second))
    assert result["input"]["positions"] == {"inside": 3, "outside": 0, "unlocated": 2}
    assert result["input"]["duration_s"] == 1.5


@pytest.mark.parametrize(
    ("local", "utc", "moment"),
    [
        ("2015/09/30,01:31:41", "23:31:40.3", "2015-09-29T23:31:40.300Z"),
        ("2015/09/29,19:00:01", "00:00:00.3", "2015-09-30T00:00:00.300Z"),
        ("2015/09/30,00:00:00", "23:59:59.9", "2015-09-29T23:59:59.900Z"),
    ],
)
def test_the_raw_log_has_local_dates(local, utc, moment):
    line = f"{local};{utc};Channel:192.0.2.1:60000;ICAO24:ABCDEF;DF:17;@3D9F11E569AC{status()};\n"
    assert analyze(write("log", line))["input"]["first"] == moment


def test_a_word_in_a_cell_is_not_taken_for_a_rounded_time():
    result = analyze(write("file", table(lambda _, frame: f"grounded,{frame}")))
    assert result["input"]["messages"] == len(ROWS)


def test_bad_lines_are_counted_and_the_first_are_shown():
    lines = archive_text(ROWS).splitlines(keepends=True)
    for number in (5, 9, 20, 30):
        lines.insert(number - 1, "1767225600.000,8DXX,a,\n")
    lines.insert(40, "x" * 200_000 + "\n")
    result = result_of("".join(lines))
    assert (result["input"]["bad_lines"], result["input"]["messages"]) == (5, len(ROWS))
    assert [warning.partition(":")[0] for warning in result["warnings"][:3]] == [
        f"any.name, line {n}" for n in (5, 9, 20)
    ]


@pytest.mark.parametrize("text", [DATED["pyModeS"], DATED["jet1090"], LEGACY], ids=range(3))
def test_a_damaged_first_line_is_not_taken_for_a_title(text):
    assert (
        analyze(write("file", re.sub("[0-9A-Fa-f]{12,}", "oops", text, count=1)))["input"][
            "bad_lines"
        ]
        == 1
    )


@pytest.mark.parametrize("name", COMPRESSORS)
@pytest.mark.parametrize("harm", ["cut", "damaged"])
def test_a_harmed_compressed_file_gives_what_it_holds(name, harm):
    rows = mixed_rows(1500)
    text = archive_text(rows).encode()
    packed = bz2.compress(text, 1) if name == "bzip2" else COMPRESSORS[name](text)
    end = len(packed) * 9 // 10
    if name == "zstd" and harm == "damaged":
        packed = zstandard.ZstdCompressor(write_checksum=True).compress(text)
    result = analyze(
        write(
            "hour", packed[:end] + (b"\xff" * 99 + packed[end + 99 :] if harm == "damaged" else b"")
        )
    )
    assert result["input"]["messages"] > len(rows) / 2
    assert any(f"the {name} data is" in warning for warning in result["warnings"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (
            "MSG,3,1,1,A3725A,1,2026/07/14,02:06:16.927,2026/07/14,02:06:16.951,,23625\n",
            "no quality indicators.*30005",
        ),
        ("Dear diary\n", "not a recording"),
        (random.Random(1).randbytes(300_000), "not a recording"),
        (b"PK\x03\x04abc", "zip"),
        (b"", "empty"),
        (gzip.compress(bytes(50_000_000)), "limit of 64 kB"),
        (table(lambda _, f: f"03/04/2026 10:00:00,{f}"), "ambiguous"),
        (LEGACY.replace("2015/09/15", "03/04/2015"), "ambiguous"),
        (table(lambda _, f: f"1.76723E+09,{f}"), "rounded"),
        (table(lambda t, f: f"{t / 86400 + 25569:.8f},{f}", "time,frame\n"), "day number"),
        (table(lambda _, f: f"noon,{f}", "time,frame\n"), "time column"),
    ],
    ids=range(11),
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(ValueError, match=cause):
        analyze(write("file", content))
