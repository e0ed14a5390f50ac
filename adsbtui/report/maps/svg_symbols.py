"""How each thing on a map looks in SVG. Printed in grey, they can still be told apart."""

from adsbtui.report.maps.scene import Border, Grade, Tone

INK = "#1c2530"
FAINT = "#566270"
SEA = "#dbe9f4"
LAND = "#fbfaf6"

COAST = 'fill="none" stroke="#56748c" stroke-width=".8"'
FRONTIER = 'fill="none" stroke="#857d8c" stroke-width=".9" stroke-dasharray="4 3"'
GRID = 'fill="none" stroke="#56748c" stroke-opacity=".18" stroke-width=".7"'
HALO = 'stroke="#fff" stroke-opacity=".85" stroke-width="3" paint-order="stroke"'

GRADES = {
    Grade.NONE: 'fill="#58b87a" fill-opacity=".25"',
    Grade.NO_GNSS: 'fill="#9672d0" fill-opacity=".42"',
    Grade.LOW: 'fill="#fad640" fill-opacity=".7"',
    Grade.MIDDLE: 'fill="#f08030" fill-opacity=".78"',
    Grade.HIGH: 'fill="#b81f14" fill-opacity=".85"',
}
OUTLINES = {
    Border.AREA: 'fill="none" stroke="#1f6fb2" stroke-width="2" stroke-dasharray="8 5"',
    Border.EVENT: 'fill="none" stroke="#86207c" stroke-width="1.8" stroke-dasharray="2 5"',
    Border.RANGE: 'fill="none" stroke="#2a8a4a" stroke-width="1.8"',
    Border.LOW_RANGE: 'fill="none" stroke="#b86200" stroke-width="1"',
}
FILLS = {
    Border.RANGE: 'fill="#2a8a4a" fill-opacity=".14"',
    Border.LOW_RANGE: 'fill="#d97400" fill-opacity=".25"',
}
_TRACKS = {
    Tone.PASS: 'stroke="#2a8a4a" stroke-width="2"',
    Tone.UNKNOWN: 'stroke="#b07d00" stroke-width="2" stroke-dasharray="5 5"',
    Tone.FAIL: 'stroke="#b81f14" stroke-width="4"',
    Tone.IMPLAUSIBLE: 'stroke="#86207c" stroke-width="4" stroke-dasharray="1 8"',
}
_PLAIN_TRACK = 'stroke="#566270" stroke-width="1.2"'

# Each shape is the rest of a path that has moved to the symbol's middle.
_DISC = "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"
_DIAMOND = "m0-6l6 6-6 6-6-6z"
_SQUARE = "m-4-4h8v8h-8z"
AIRPORT = ("m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0", 'fill="#fff" stroke="#37424e"')
RECEIVER = (_DISC, 'fill="#fff" stroke="#12508a" stroke-width="3"')
MARKERS = {
    Tone.PLAIN: (_DISC, 'fill="#fff" stroke="#566270"'),
    Tone.PASS: (_DISC, 'fill="#2a8a4a" stroke="#fff"'),
    Tone.UNKNOWN: (_SQUARE, 'fill="#fad640" stroke="#7a5700"'),
    Tone.FAIL: ("m-4-4l8 8m0-8l-8 8", 'stroke="#b81f14" stroke-width="2.5"'),
    Tone.IMPLAUSIBLE: (_DIAMOND, 'fill="#fff" stroke="#86207c" stroke-width="2"'),
    Tone.LOST: ("m-5-4h10l-5 9z", 'fill="#b81f14" stroke="#fff"'),
    Tone.REGAINED: ("m-5 4h10l-5-9z", 'fill="#fff" stroke="#2a8a4a" stroke-width="1.5"'),
    Tone.START: (_DISC, 'fill="#fff" stroke="#1c2530" stroke-width="2"'),
    Tone.END: (_SQUARE, 'fill="#1c2530" stroke="#fff"'),
    Tone.EVENT: (_DIAMOND, 'fill="#86207c" stroke="#fff"'),
}


def track_look(tone: Tone) -> str:
    return f'fill="none" {_TRACKS.get(tone, _PLAIN_TRACK)}'
