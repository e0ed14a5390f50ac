"""config.yaml and radar.conf."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adsbtui.basics.errors import InputError
from adsbtui.basics.geo import Area, Point
from adsbtui.config.load import load_settings
from adsbtui.config.settings import Settings
from adsbtui.config.template import config_text
from tests.support import DATA, ROOT
from tests.support.frames import write

RADAR_CONF = (DATA / "tesi-2016" / "radar.conf").read_text()


def load(text):
    return load_settings(write("config.yaml", text))


def test_the_defaults_have_no_reference_and_no_area():
    settings = load_settings()
    assert settings.reference is None
    assert settings.areas == {}
    assert settings.data_dir == Path("Data").absolute()


def test_the_config_here_comes_before_the_users():
    write(".XDG_CONFIG_HOME/adsbtui/config.yaml", "profile: eu")
    assert load_settings().profile == "eu"
    write("config.yaml", "profile: faa")
    assert load_settings().profile == "faa"


def test_the_shipped_config_suits_prague_and_is_what_init_writes():
    settings = load_settings(ROOT / "config.yaml")
    assert settings.reference == Point(50.1, 14.26)
    assert settings.areas == {"czechia": Area(12.1, 48.54, 18.86, 51.06)}
    assert (ROOT / "config.yaml").read_text() == config_text(
        Settings(reference=settings.reference, areas=settings.areas)
    )


def test_every_commented_setting_works_when_uncommented():
    settings = load(re.sub(r"(?m)^# (?= *[a-z_-]+:)", "", config_text(Settings())))
    assert settings.recording.keep_days == 365
    assert settings.profiles["my-tma"].nic == 8
    assert settings.interference == Settings().interference


def test_paths_start_at_the_files_folder():
    path = write("lab/config.yaml", "data_dir: archive")
    assert load_settings(path).data_dir == Path("lab/archive").absolute()
    assert load_settings(path, Path("other")).data_dir == Path("other").absolute()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250"]
)
@pytest.mark.parametrize(
    "text",
    [
        "# Tési\nreference: {lat: 50,1, lon: 14,26}",
        "reference:\n  lat: '50,1' \n\n  lon: 14,26\n",
        RADAR_CONF,
    ],
)
def test_files_as_people_save_them(text, encoding):
    assert load(text.replace("\n", "\r\n").encode(encoding)).reference == Point(50.1, 14.26)


def test_names_stay_text_and_anchors_work():
    settings = load(
        "receivers:\n- &a {name: no, addresses: 'h:1', stall_after: 5}\n- {<<: *a, name: '[/x]'}"
    )
    assert [(r.name, r.addresses, r.stall_after) for r in settings.receivers] == [
        ("no", ("h:1",), 5),
        ("[/x]", ("h:1",), 5),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\ndatadir: x", "line 2: unknown key 'datadir'; did you mean data_dir"),
        ("reference:\n  lat: 95\n  lon: 1", "line 2: reference.lat: lat must be between"),
        ("reference: {lat: 1}", "line 1: reference: needs lon"),
        (
            "receivers:\n- name: a\n  addresses: [h:1]\n  stall_after: -1",
            r"line 4: receivers\[0\].stall_after: must be > 0",
        ),
        (
            "receivers:\n- name: a\n  addresses:\n  - nowhere",
            r"line 4: receivers\[0\].addresses\[0\]: .*HOST:PORT",
        ),
        ("receivers:\n- name: 'a,b'\n  addresses: [h:1]", r"line 2: receivers\[0\].name: .*comma"),
        (
            "receivers:\n- {name: a, addresses: [h:1]}\n- {name: a, addresses: [h:2]}",
            "two receivers are named 'a'",
        ),
        ("receivers: []", "line 1: receivers: needs at least one"),
        ("receivers:\n- addresses: [[::1]:30005]", "line 2: .*needs quotes"),
        ("areas:\n  a: {west: 1, south: 5, east: 2, north: 4}", "line 2: areas.a: south"),
        ("\n\nprofile: nope", "line 3: profile: no profile is named 'nope'"),
        ("profiles:\n  mine:\n    nic: 12", "line 3: profiles.mine.nic: must be <= 11"),
        ("profiles: {eu: {nic: 1}}", "built in"),
        ("recording: {all_frames: maybe}", "neither true nor false"),
        ("recording:\n  keep_gb: 1,000", "line 2: recording.keep_gb: '1,000' is ambiguous"),
        ("profile: eu\nprofile: faa", "line 2: 'profile' is given twice"),
        ("- a", "needs keys with values"),
        ("data_dir: Tési".encode("cp1250"), "save the file as UTF-8"),
        ("a: &a [*a]", "past the limit"),
        ("[" * 5000, "past the limit"),
        (
            "a0: &a0 [1, 1]\n"
            + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60)),
            "past the limit",
        ),
        ("#" * 300_000, "larger than the limit of 256 kB"),
        ("IP1=h\nPORT1=x", "line 1 or 2: IP1, PORT1"),
        ("IP1=h\nPORT1=1\nRefLat=50", "line 3: RefLat and RefLon are needed together"),
        ("IP1=h\nPROT1=1", "line 2: unknown key 'PROT1'"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_name_the_key_and_the_line(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_radar_conf_has_both_addresses_in_order():
    (receiver,) = load(RADAR_CONF + "FILE=C:\\out.txt\n").receivers
    assert receiver.addresses == ("127.0.0.1:60001", "127.0.0.1:60002")


_WORDS = [
    "reference",
    "receivers",
    "areas",
    "name",
    "lat",
    "IP1=",
    ": ",
    "- ",
    "\n",
    "  ",
    *"{}[],&*a1!?",
    "<<",
    "\0",
]


@given(st.binary(max_size=60) | st.lists(st.sampled_from(_WORDS), max_size=20).map("".join))
def test_anything_is_settings_or_one_line_of_error(content):
    try:
        outcome = load(content)
    except InputError as error:
        outcome = str(error)
    assert isinstance(outcome, Settings) or "\n" not in outcome
