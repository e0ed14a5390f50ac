"""The counting rules of both methods, and the requirement profiles."""

import pytest

from adsbtui import analyze
from adsbtui.quality.indicators import HISTOGRAMS
from tests.support import DATA
from tests.support.frames import (
    PRAGUE,
    analyse,
    beast,
    field,
    frame,
    position,
    status,
    target,
    track,
    velocity,
    write,
)

CZECHIA = (12.1, 48.54, 18.86, 51.06)
OUTSIDE = (52.0, 14.26)

# Version, type code, supplements A, B or C, and D; then NIC or NUCp, and Rc.
INTEGRITY = [
    (0, 5, 0, 0, 0, 9, "7.5"),
    (0, 21, 0, 0, 0, 8, "25"),
    (0, 7, 0, 0, 0, 7, "185.2"),
    (0, 8, 0, 0, 0, 6, "unknown"),
    (0, 12, 0, 0, 0, 6, "370.4"),
    (0, 13, 0, 1, 0, 5, "926"),
    (0, 14, 0, 0, 0, 4, "1852"),
    (0, 15, 0, 0, 0, 3, "3704"),
    (0, 16, 0, 0, 0, 2, "18520"),
    (0, 17, 0, 0, 0, 1, "37040"),
    (0, 0, 0, 0, 0, 0, "unknown"),
    (1, 7, 1, 0, 0, 9, "75"),
    (1, 8, 1, 0, 0, 0, "unknown"),
    (1, 10, 0, 0, 0, 10, "25"),
    (1, 11, 0, 1, 0, 8, "185.2"),
    (1, 11, 1, 0, 0, 9, "75"),
    (1, 13, 0, 1, 0, 6, "926"),
    (1, 13, 1, 0, 0, 6, "1111.2"),
    (1, 16, 0, 0, 0, 2, "14816"),
    (1, 16, 1, 0, 0, 3, "7408"),
    (1, 20, 0, 0, 0, 11, "7.5"),
    (1, 22, 0, 0, 0, 0, "unknown"),
    (2, 7, 1, 0, 0, 9, "75"),
    (2, 7, 1, 1, 0, 8, "185.2"),
    (2, 8, 0, 0, 0, 0, "unknown"),
    (2, 8, 1, 1, 0, 7, "370.4"),
    (2, 8, 1, 0, 0, 6, "555.6"),
    (2, 8, 0, 1, 0, 6, "1111.2"),
    (2, 11, 1, 1, 0, 9, "75"),
    (2, 11, 1, 0, 0, 8, "185.2"),
    (2, 11, 0, 1, 0, 8, "185.2"),
    (2, 12, 0, 0, 0, 7, "370.4"),
    (2, 13, 0, 0, 0, 6, "926"),
    (2, 13, 0, 1, 0, 6, "555.6"),
    (2, 13, 1, 0, 0, 6, "1111.2"),
    (2, 13, 1, 1, 0, 6, "1111.2"),
    (2, 14, 0, 0, 0, 5, "1852"),
    (2, 15, 0, 0, 0, 4, "3704"),
    (2, 16, 1, 1, 0, 3, "7408"),
    (2, 16, 1, 0, 0, 2, "14816"),
    (2, 17, 0, 0, 0, 1, "37040"),
    (2, 18, 0, 0, 0, 0, "unknown"),
    (2, 20, 0, 0, 1, 11, "7.5"),
    (2, 21, 0, 0, 0, 10, "25"),
    (3, 20, 0, 0, 0, 8, "185.2"),
    (3, 20, 0, 0, 1, 9, "75"),
    (3, 20, 0, 0, 2, 10, "25"),
    (3, 20, 0, 0, 3, 11, "7.5"),
    (3, 21, 0, 0, 3, 7, "370.4"),
    (3, 22, 0, 0, 0, 0, "unknown"),
    (3, 22, 0, 0, 1, 4, "3704"),
    (3, 22, 0, 0, 2, 5, "1852"),
    (3, 22, 0, 0, 3, 6, "1111.2"),
    (3, 11, 1, 1, 0, 9, "75"),
]


def overall(rows, profile="rad-tma", **options):
    return tuple(analyse(rows, **options)["requirements"][profile]["overall"].values())


@pytest.mark.parametrize(("version", "type_code", "a", "b_or_c", "d", "level", "rc"), INTEGRITY)
def test_type_code_and_supplements_give_integrity(version, type_code, a, b_or_c, d, level, rc):
    if 5 <= type_code <= 8:
        announcement = status(version, a, surface=1, extra=field((20, 20, b_or_c)))
    else:
        announcement = status(version, a)
    messages = [announcement, velocity(extra=field((47, 48, d))), position(type_code, b=b_or_c)]
    counts = analyse(messages)["versions"][str(version)]
    assert counts["nic" if version else "nuc_p"] == {str(level): 1}
    assert counts["rc_m"] == {rc: 1}


def test_fields_are_counted_only_where_they_exist():
    def names(*messages):
        (counts,) = analyse(messages)["versions"].values()
        return {name for name in HISTOGRAMS if counts[name]} - {"epu_m"}

    common = {"nic_a", "nac_p", "sil"}
    assert names(status(0)) == set()
    assert names(status(1)) == common | {"nic_baro"}
    assert names(status(2)) == common | {"nic_baro", "sda", "gva", "sil_supplement"}
    assert names(status(3)) == common | {"sda", "gva", "sil_supplement"}
    assert names(status(2, surface=1)) == common | {"sda", "sil_supplement"}
    assert "sda" not in names(status(2, extra=field((25, 26, 1))))
    assert names(velocity(), target(9, 3), velocity(subtype=5)) == {"nac_v"}


def test_every_message_is_counted_or_skipped_for_a_reason():
    good = position()
    content = [
        good,
        good[:-1] + "0",
        "5D4CAB6E10D446",
        "7700",
        "0000",
        status(5),
        status(surface=2),
    ]
    content += [position(first=first) for first in (0x90, 0x91, 0x92, 0x96)]
    path = write("capture", b"".join(map(beast, content)) + beast(good, 0xFF004D4C4154 + 10))
    skipped = {"not_adsb": 1, "mode_ac": 1, "parity": 1, "mlat": 1, "rebroadcast": 2, "reserved": 2}
    summary = analyze(path)["input"]
    assert summary["messages"] == 11
    assert summary["counted"] == 1
    assert summary["skipped"] == skipped | {"non_transponder": 2}
    result = analyze(path, non_transponder=True)
    assert result["input"]["skipped"] == skipped
    assert [(row["address"], row["positions"]) for row in result["aircraft"]] == [
        ("ABCDEF", 2),
        ("~ABCDEF", 1),
    ]


def test_messages_outside_the_window_are_ignored_altogether():
    rows = [(0, status()), (10, position()), (19.999, position()), (20, status())]
    result = analyse(rows, since="2026-01-01 00:00:10", until="2026-01-01 00:00:20")
    assert (result["input"]["messages"], list(result["versions"])) == (2, ["0"])


def test_a_frame_heard_by_two_receivers_is_one_message():
    same = position()
    rows = [
        (0, same, "a"),
        (0.1, velocity(), "b"),
        (0.25, same, "b"),
        (5, same, "a"),
        (5.5, same, "a"),
        (5.9, same, "b"),
    ]
    assert analyse(rows)["input"]["skipped"] == {"duplicate": 2}
    assert analyse(rows, receiver="b")["input"]["skipped"] == {"other_receiver": 3}
    assert "the input names a, b" in analyse(rows, receiver="c")["warnings"][0]


def test_messages_before_the_first_status_belong_to_it():
    messages = [position(b=1), velocity(), status(2, a=1), position(b=1), status(1), position()]
    versions = analyse(messages)["versions"]
    assert versions["2"]["nic"] == {"9": 2}
    assert versions["2"]["nac_v"] == {"2": 1}
    assert versions["1"]["nic"] == {"8": 1}
    assert {version: counts["aircraft"] for version, counts in versions.items()} == {"1": 1, "2": 0}


def test_version_0_is_unconfirmed_below_thirty_reports():
    rows = (
        track(0, 29, address=1)
        + track(0, 30, address=2)
        + [(0, status(0, address=3)), (0, frame(field((1, 5, 4)), address=4))]
    )
    result = analyse(rows)
    assert (result["versions"]["0"]["aircraft"], result["versions"]["0"]["unconfirmed"]) == (3, 1)
    assert [row["version_source"] for row in result["aircraft"]] == [
        "unconfirmed",
        "presumed",
        "announced",
    ]


def test_the_area_follows_the_last_fix():
    rows = [
        (0, status(1)),
        *track(1, 4),
        (100, position(0)),
        (700, position(0)),
        *track(2000, 3, at=OUTSIDE),
    ]
    result = analyse(rows, bbox=CZECHIA)
    assert result["input"]["positions"] == {"inside": 4, "outside": 2, "unlocated": 3}
    assert (list(result["versions"]), result["versions"]["1"]["status"]) == (["1"], 0)


def test_an_area_across_the_antimeridian():
    rows = []
    for address, lon in enumerate((179, -179, 170), start=1):
        rows += track(0, 3, at=(-17, lon), address=address)
    assert analyse(rows, bbox=(175, -20, -175, -10))["input"]["positions"] == {
        "inside": 4,
        "outside": 2,
        "unlocated": 3,
    }


def test_an_area_without_traffic_says_where_it_is():
    assert analyse(track(0, 9), bbox=(0, 0, 1, 1))["warnings"] == [
        "no position report is inside the area; the traffic is near 50.10 N 14.26 E"
    ]


def test_overall_takes_the_values_of_the_last_minute():
    good = [(0, status()), (0, velocity())]
    assert overall([*good, (60, position()), (60.001, position())]) == (1, 0, 1)
    assert overall([*good, (100, position(18))]) == (0, 1, 0)
    assert overall(
        [*good, (1, target(0, 3)), (2, position()), (3, target(9, 3)), (4, position())]
    ) == (1, 1, 0)
    assert overall([status(), position()]) == (0, 0, 1)
    assert overall([status(), position()], "nra-tma") == (1, 0, 0)
    assert overall([status(surface=1, extra=field((17, 19, 1))), position(7)]) == (1, 0, 0)


def test_zero_and_reserved_values_fail():
    for message, criterion in (
        (status(nac_p=12), "nac_p"),
        (status(sda=0), "sda"),
        (velocity(0), "nac_v"),
    ):
        result = analyse([status(), velocity(), message, position()])
        assert result["requirements"]["eu"]["failed"] == {criterion: 1}


@pytest.mark.parametrize(
    ("messages", "passing"),
    [
        ([position(12)], "nra-enroute nra-tma rad-enroute rad-tma"),
        ([position(13)], "nra-enroute nra-tma"),
        ([position(14)], "nra-enroute"),
        ([position(8)], ""),
        ([status(1, sil=2), position()], "nra-enroute nra-tma rad-enroute rad-tma"),
        ([status(2, sil=2), velocity(), position()], ""),
        (
            [status(nac_p=7), velocity(1), position(13)],
            "nra-enroute nra-tma rad-enroute rad-tma eu",
        ),
        (
            [status(nac_p=8), velocity(1), position(12)],
            "nra-enroute nra-tma rad-enroute rad-tma eu faa",
        ),
        ([status(), velocity(), position(14)], "nra-enroute nra-tma rad-enroute"),
        ([status(nac_p=5), velocity(), position(15)], "nra-enroute"),
        ([status(sda=1), velocity(), position()], "nra-enroute nra-tma"),
    ],
)
def test_profiles(messages, passing):
    requirements = analyse(messages)["requirements"]
    passed = [name for name, found in requirements.items() if found["overall"]["pass"]]
    assert passed == passing.split()


def test_a_users_own_profile_and_area():
    write(
        "config.yaml",
        "profiles: {mine: {nic: 9}}\nprofile: mine\n"
        "areas: {here: {west: 14, south: 50, east: 15, north: 51}}",
    )
    result = analyse([status(a=1), *track(1, 3), (3, position(b=1))], area="here")
    assert (
        result["requirements"]["mine"]["overall"]
        == result["aircraft"][0]["overall"]
        == {"pass": 1, "fail": 2, "unknown": 0}
    )


def test_the_legacy_method_reassigns_nothing_and_counts_fields_as_they_stand():
    rows = [
        position(),
        position(0),
        velocity(),
        status(1, a=1),
        position(),
        position(10),
        status(1),
        position(10),
        position(13),
    ]
    result = analyse(rows, method="legacy")
    assert result["input"]["skipped"] == {"not_in_method": 2}
    assert result["versions"]["0"]["positions"] == 1
    assert result["versions"]["1"]["rc_m"] == {"25": 1, "75": 1, "185.2": 1, "1111.2": 1}
    assert result["versions"]["1"]["gva"] == {"2": 2}
    assert analyse([status(a=1), position(b=0)], method="legacy")["versions"]["2"]["nic"] == {
        "9": 1
    }


def test_only_the_legacy_method_takes_zeros_for_a_position():
    rows = [*track(0, 3), (2, frame(field((1, 5, 18))))]
    for method, outside in (("standard", 0), ("legacy", 1)):
        result = analyse(rows, method=method, bbox=(14, 50, 15, 51), reference=PRAGUE)
        assert result["input"]["positions"]["outside"] == outside


def test_the_legacy_method_never_forgets_a_position():
    result = analyse(
        [(0, status()), (1, position()), (9000, status())],
        method="legacy",
        bbox=CZECHIA,
        reference=PRAGUE,
    )
    assert (result["input"]["skipped"], result["versions"]["2"]["status"]) == (
        {"outside_area": 1},
        1,
    )
    with pytest.raises(ValueError, match="--reference"):
        analyse([position()], method="legacy", bbox=CZECHIA)


def test_the_published_legacy_sample():
    folder = DATA / "tesi-2016"
    result = analyze(
        folder / "150915,131642.txt", method="legacy", bbox=CZECHIA, config=folder / "radar.conf"
    )
    assert result["input"]["positions"] == {"inside": 10, "outside": 2, "unlocated": 0}
    assert not {"405B66", "484B2A"} & {row["address"] for row in result["aircraft"]}
    assert (result["versions"]["1"]["status"], result["versions"]["1"]["positions"]) == (0, 1)
    tight = analyze(
        folder / "150915,131642.txt",
        method="legacy",
        bbox=(14.3988, 50.1534, 14.3989, 50.1535),
        reference=PRAGUE,
    )
    assert [row["address"] for row in tight["aircraft"]] == ["896219"]


def test_legacy_files_take_b_from_a_and_have_no_sda():
    lines = ["11;13C16F870A2D", "2,1,9,2,3,1,0", "8;13C16F870A2D"]
    counts = analyze(
        write("old", "".join(f"2015/09/15;11:16:42.533;60000;896219;{line}\r\n" for line in lines))
    )["versions"]["2"]
    assert (counts["rc_m"], counts["sda"], counts["gva"]) == ({"75": 1, "555.6": 1}, {}, {"2": 1})
