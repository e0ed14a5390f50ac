"""How each thing on a map looks in a terminal. No two differ only in colour."""

from adsbtui.report.maps.canvas import Glyph, Pen
from adsbtui.report.maps.scene import Border, Grade, Marker, Tone

FAINT = "dim"
COAST = Pen("")
FRONTIER = Pen("dim", ": ", dashes="## ")
SEA = Glyph("⠡", " ", "dim blue")
AIRPORT = Glyph("⊕", "+", "dim")
RECEIVER = Glyph("◉", "R", "bold cyan")

GRADES = {
    Grade.NONE: Glyph("·", ".", "green"),
    Grade.NO_GNSS: Glyph("⠪", "?", "magenta"),
    Grade.LOW: Glyph("░", "o", "yellow"),
    Grade.MIDDLE: Glyph("▒", "x", "yellow on yellow"),
    Grade.HIGH: Glyph("▓", "#", "red on red"),
}
"""The two worst are solid in colour, and show their shading only where colour is off."""
OVER_GRADES = {Grade.MIDDLE: "black on yellow", Grade.HIGH: "black on red"}
"""The style of whatever is drawn over a solid cell."""
MARKERS = {
    Tone.PLAIN: Glyph("○", "*", "bold"),
    Tone.PASS: Glyph("●", "o", "green"),
    Tone.UNKNOWN: Glyph("?", "?", "bold yellow"),
    Tone.FAIL: Glyph("✕", "X", "bold red"),
    Tone.IMPLAUSIBLE: Glyph("!", "!", "bold magenta"),
    Tone.LOST: Glyph("▼", "v", "bold red"),
    Tone.REGAINED: Glyph("△", "^", "green"),
    Tone.START: Glyph("○", "S", "bold"),
    Tone.END: Glyph("■", "E", "bold"),
    Tone.EVENT: Glyph("◆", "@", "bold magenta"),
}
GRAVITY = (
    Tone.PLAIN,
    Tone.PASS,
    Tone.REGAINED,
    Tone.UNKNOWN,
    Tone.LOST,
    Tone.FAIL,
    Tone.IMPLAUSIBLE,
    Tone.START,
    Tone.END,
    Tone.EVENT,
)
"""Of two markers in one character, the later shows."""
OUTLINES = {
    Border.AREA: Pen("cyan", "*", dashes="####  "),
    Border.EVENT: Pen("bold magenta", "%  ", dashes="###  "),
    Border.RANGE: Pen("green", "#", thick=True),
    Border.LOW_RANGE: Pen("yellow", "o"),
}
_TRACKS = {
    Tone.PASS: Pen("bold green", "o"),
    Tone.UNKNOWN: Pen("yellow", "?", dashes="# "),
    Tone.FAIL: Pen("bold red", "X", thick=True),
    Tone.IMPLAUSIBLE: Pen("bold magenta", "!", dashes="#    ", thick=True),
}
_PLAIN_TRACK = Pen("cyan", "*", dashes="#  ")
_ARROWS = "↑↗→↘↓↙←↖"


def track_pen(tone: Tone) -> Pen:
    return _TRACKS.get(tone, _PLAIN_TRACK)


def marker_glyph(marker: Marker) -> Glyph:
    """Only an aircraft that passes shows its heading, as the others' shape tells their verdict."""
    glyph = MARKERS[marker.tone]
    if marker.tone is Tone.PASS and marker.heading_deg is not None:
        arrow = _ARROWS[round(marker.heading_deg / 360 * len(_ARROWS)) % len(_ARROWS)]
        glyph = Glyph(arrow, glyph.ascii, f"bold {glyph.style}")
    if marker.selected:
        return glyph._replace(style=f"{glyph.style} reverse")
    return glyph
