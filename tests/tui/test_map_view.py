"""The map's keys and mouse."""

import pytest
from textual import events
from textual.app import App

from adsbtui.basics.geo import Point
from adsbtui.report.maps.scene import Grade, Layer, Marker, Patch, Scene, Tone
from adsbtui.tui.widgets.map_view import MapView

HELSINKI = Marker(Point(60.3, 24.9), Tone.PASS)
RIGA = Marker(Point(56.9, 24), Tone.FAIL)


class MapApp(App):
    def __init__(self, scene):
        super().__init__()
        self.map = MapView(scene)

    def compose(self):
        yield self.map

    def text(self):
        return "\n".join(self.map.render_line(y).text for y in range(self.map.size.height))


async def test_keys_zoom_pan_and_fit():
    app = MapApp(Scene(markers=[HELSINKI]))
    async with app.run_test() as pilot:
        first = app.map.viewport
        await pilot.press("plus", "plus", "minus", "L", "shift+up")
        moved = app.map.viewport
        assert moved.km_per_dot == pytest.approx(first.km_per_dot / 1.5)
        assert moved.lon > first.lon
        assert moved.lat > first.lat
        await pilot.press("0")
        assert app.map.viewport == first


async def test_the_mouse_drags_and_zooms():
    app = MapApp(Scene(markers=[HELSINKI]))
    async with app.run_test() as pilot:
        first = app.map.viewport
        await pilot.mouse_down(MapView, (30, 10))
        await pilot.hover(MapView, (40, 10))
        await pilot.mouse_up(MapView, (40, 10))
        await pilot.hover(MapView, (60, 10))
        assert app.map.viewport.dot(HELSINKI.point)[0] == pytest.approx(100, abs=0.5)
        app.map.post_message(events.MouseScrollUp(app.map, 40, 10, 0, 0, 0, False, False, False))
        await pilot.pause()
        assert app.map.viewport.km_per_dot < first.km_per_dot


async def test_the_view_follows_the_scene_until_the_user_moves_it():
    app = MapApp(Scene())
    async with app.run_test() as pilot:
        app.map.show(Scene(markers=[HELSINKI]))
        assert "EFHK" in app.text()
        app.map.show(Scene(markers=[HELSINKI, RIGA]))
        wide = app.map.viewport
        assert wide.holds(wide.dot(RIGA.point))
        app.map.show(Scene(markers=[HELSINKI]))
        assert app.map.viewport == wide
        await pilot.press("plus", "plus")
        chosen = app.map.viewport
        app.map.show(Scene(markers=[HELSINKI, RIGA]))
        assert app.map.viewport == chosen


async def test_m_steps_through_the_layers():
    layers = [
        Layer("Bad", "", [Patch(50, 14, Grade.HIGH)]),
        Layer("Calm", "", [Patch(50, 14, Grade.NONE)]),
    ]
    app = MapApp(Scene(layers))
    async with app.run_test() as pilot:
        assert ("m", "layer") in app.map.hints()
        assert "▓▓▓" in app.text()
        await pilot.press("m")
        assert "▓▓▓" not in app.text()
        await pilot.press("m")
        assert app.map.shown_layer.name == "Bad"


@pytest.mark.parametrize("size", [(1, 1), (12, 3), (160, 45)])
async def test_it_fills_any_room_at_any_zoom(size):
    app = MapApp(Scene(markers=[HELSINKI, RIGA]))
    async with app.run_test(size=size):
        for steps in (-30, 2, 60):
            app.map.action_zoom(steps)
            app.map.action_pan(1, -3)
            assert [len(line) for line in app.text().split("\n")] == [size[0]] * size[1]


async def test_the_legend_says_which_layer_is_shown():
    patches = [Patch(60, 24, Grade.HIGH)]
    app = MapApp(Scene([Layer("a", "Share degraded", patches), Layer("b", "Time missed", patches)]))
    async with app.run_test() as pilot:
        assert "Share degraded: " in app.text()
        await pilot.press("m")
        assert "Time missed: " in app.text()
        assert "Share degraded" not in app.text()
