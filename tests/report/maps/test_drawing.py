"""Scenes in characters and in SVG."""

import random
import re
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

from adsbtui.basics.geo import Point
from adsbtui.report.maps.result_scenes import (
    INTERFERENCE,
    RANGE,
    UPDATE,
    event_scene,
    result_scene,
)
from adsbtui.report.maps.scene import Grade, Layer, Marker, Patch, Receiver, Scene, Tone, Track
from adsbtui.report.maps.sphere import circle, travel, wrapped
from adsbtui.report.maps.svg import svg_map
from adsbtui.report.maps.terminal import draw, printed_map
from adsbtui.report.maps.viewport import Viewport
from tests.support.frames import PRAGUE, analyse, track

HELSINKI = Point(60.32, 24.83)


def rows(scene, view, ascii_only=True):
    lines = draw(scene, scene.layer(), view, ascii_only).lines()
    return ["".join(text for text, _ in line) for line in lines]


def around(point, km_per_dot=2):
    return Viewport(point.lat, point.lon, km_per_dot, 160, 80)


def test_helsinki_has_its_airports_scale_and_credit():
    text = printed_map(Scene(focus=circle(HELSINKI, 150)), 80, ascii_only=False).plain
    for expected in ("⊕ EFHK", "⊕ EETN", "┤ 50 NM", "60N", "24E", "Natural Earth, OurAirports"):
        assert expected in text
    assert len(re.findall("[⠁-⣿]", text)) > 100


@pytest.mark.parametrize("width", [20, 80, 200])
@pytest.mark.parametrize("place", [HELSINKI, Point(-17, 180), Point(90, 0), Point(-90, 0), None])
def test_any_place_is_drawn_within_its_width_and_in_ascii(place, width):
    markers = [Marker(place, tone, "ÅÄ漢") for tone in Tone] if place else []
    lines = printed_map(Scene(markers=markers), width, ascii_only=False).plain.split("\n")
    assert max(map(cell_len, lines)) <= width
    unlabelled = Scene(markers=[Marker(marker.point, marker.tone) for marker in markers])
    assert printed_map(unlabelled, width, ascii_only=True).plain.isascii()


def test_the_worst_of_the_cells_in_one_character_shows_even_on_a_coast():
    patches = [Patch(60 + n // 4 / 100, 24 + n % 4 / 100, Grade.NONE) for n in range(16)]
    patches[5] = patches[5]._replace(grade=Grade.HIGH)
    scene = Scene([Layer("", "", patches, 0.01)])
    assert "".join(rows(scene, around(HELSINKI, 8))).count("#") == 1


def test_labels_never_hide_a_marker_or_one_another():
    markers = [
        Marker(travel(0, -140, n * 137.5, 12 + n * 1.5), Tone.PASS, f"ABC{n:03}") for n in range(40)
    ]
    view = around(Point(0, -140))
    text = "\n".join(rows(Scene(markers=markers), view, ascii_only=False))
    characters = {(x // 2, y // 4) for x, y in (view.dot(marker.point) for marker in markers)}
    assert text.count("●") == len(characters)
    labels = re.findall(r"[ABC]+\d*", text.replace("OurAirports", ""))
    assert len(labels) > 5
    assert set(labels) <= {marker.label for marker in markers}


def test_the_selected_marker_and_its_label_show_in_a_crowd():
    crowd = [
        Marker(travel(60.32, 24.83, bearing, km), Tone.FAIL)
        for bearing in range(0, 360, 5)
        for km in range(0, 40, 2)
    ]
    scene = Scene(markers=[Marker(HELSINKI, Tone.PASS, "FIN1", selected=True), *crowd])
    assert "o FIN1" in rows(scene, around(HELSINKI))[10]


def test_a_track_keeps_its_tones_and_breaks_across_the_antimeridian():
    def part(west, east, tone):
        return Track([Point(5, west), Point(5, east)], tone)

    scene = Scene(tracks=[part(179.2, -179.8, Tone.PASS), part(-179.5, -179, Tone.FAIL)])
    view = Viewport(5.03, 180, 2, 160, 80)
    assert re.search(r" o{28,30} {6,9}X{13,15} ", rows(scene, view)[10])


def test_an_implausible_place_does_not_widen_the_view():
    markers = [Marker(HELSINKI, Tone.PASS), Marker(Point(-30, 100), Tone.IMPLAUSIBLE)]
    assert " 50 NM" in printed_map(Scene(markers=markers), 80, ascii_only=True).plain


def test_outside_text_stays_text():
    name = "<b>&[red]\x1b[2J"
    scene = Scene(markers=[Marker(HELSINKI, label=name)], receivers=[Receiver(Point(60, 24), name)])
    text = printed_map(scene, 80, ascii_only=False).plain
    assert "<b>&[red]" in text
    assert "\x1b" not in text
    svg = ElementTree.fromstring(svg_map(scene))
    assert svg.find(".//b") is None
    assert "<b>&[red]" in "".join(svg.itertext())


@pytest.mark.parametrize(("south", "side"), [(-90, 1.8), (25, 0.5)])
def test_svg_stays_small_with_twenty_thousand_cells(south, side):
    grades = random.Random(1).choices(list(Grade), k=20_000)
    patches = [
        Patch(south + n // 200 * side, wrapped(n % 200 * side - 36), grade)
        for n, grade in enumerate(grades)
    ]
    svg = svg_map(Scene([Layer("", "", patches, side)]))
    assert len(svg.encode()) < 250_000
    assert "shows its worst cell" in svg


def test_a_result_has_the_layers_that_it_has_figures_for():
    result = analyse(track(0, 30), reference=PRAGUE)
    assert [layer.name for layer in result_scene(result).layers] == [INTERFERENCE, UPDATE]
    result["reception"]["receivers"][0]["sectors"][9]["farthest_nm"] = 80
    scene = result_scene(result)
    assert [layer.name for layer in scene.layers] == [INTERFERENCE, UPDATE, RANGE]
    words = list(ElementTree.fromstring(svg_map(scene, RANGE)).itertext())
    assert {"at any altitude", "receiver", "LKPR", "50N"} <= set(words)
    assert "under 10 %" not in words
    assert result_scene(analyse(track(0, 4), bbox="0,0,1,1")).layer(INTERFERENCE).patches == ()


def test_an_event_shows_where_aircraft_lost_and_regained_gnss():
    lost = {"lat": 50.2, "lon": 14.1}
    regained = {"lat": 50.4, "lon": 14.6}
    spells = [
        {"address": "000001", "last_position": lost, "regained_position": regained},
        {"address": "000002", "last_position": None, "regained_position": None},
    ]
    event = {"lat": 50.3, "lon": 14.3, "radius_km": 40, "spells": spells}
    scene = event_scene(analyse(track(0, 4)), event, selected="000001")
    text = printed_map(scene, 80, ascii_only=True).plain
    assert text.index("^ 000001") < text.index("v 000001")
    assert "v lost GNSS  ^ regained GNSS" in text


def test_an_aircraft_hides_the_receiver_but_a_place_of_an_event_does_not():
    def shows_receiver(**parts):
        scene = Scene(receivers=[Receiver(HELSINKI)], **parts)
        return "◉" in "".join(rows(scene, around(HELSINKI), ascii_only=False))

    markers = [Marker(HELSINKI, Tone.LOST)]
    assert not shows_receiver(markers=markers)
    assert shows_receiver(layers=[Layer("Event", "", markers=markers)])
