"""The simulated traffic as researchers hold it: an ISO-dated table, and jet1090's JSON Lines."""

import numpy as np

from adsbtui.basics.times import SECOND, to_datetime
from adsbtui.formats.messages import Messages, Receivers, frames_of
from adsbtui.modes import me

CSV_HEADER = "timestamp,icao24,rawmsg,sensor,rssi\n"

# What jet1090 decodes from each kind of message. We skip these values, so only their shape matters.
_POSITION = (
    '"bds":"05","tc":11,"NUCp":7,"NICb":0,"altitude":{altitude},"source":"barometric",'
    '"parity":"odd","lat_cpr":{cpr},"lon_cpr":{cpr},"latitude":{real},"longitude":{real}'
)
_VELOCITY = (
    '"bds":"09","NACv":1,"groundspeed":{real},"track":{real},"vrate_src":"barometric",'
    '"vertical_rate":-64,"geo_minus_baro":{cpr}'
)
_OTHER = '"bds":"62","source":"MCP/FCU","selected_altitude":{altitude},"tcas_operational":true'
_VELOCITY_TYPE_CODE = 19
_POSITION_TYPE_CODES = range(5, 19)


def _decibels(signal: int) -> float:
    return round(signal / 7 - 40, 6)


def csv_lines(messages: Messages) -> bytes:
    """Rows as pandas writes them."""
    lines = [
        f"{to_datetime(frame.time)},{frame.data[1:4].hex()},{frame.data.hex()},"
        f"strahov,{_decibels(frame.signal)}\n"
        for frame in frames_of(messages, Receivers())
    ]
    return "".join(lines).encode()


def _decoded_keys(type_code: int) -> str:
    if type_code in _POSITION_TYPE_CODES:
        return _POSITION
    return _VELOCITY if type_code == _VELOCITY_TYPE_CODE else _OTHER


def json_lines(messages: Messages) -> bytes:
    frames = frames_of(messages, Receivers())
    type_codes = me.bits(messages["me"], me.TYPE_CODE).tolist()
    numbers = np.random.default_rng(8).integers(2**17, size=len(messages)).tolist()
    lines = []
    for frame, type_code, number in zip(frames, type_codes, numbers, strict=True):
        time = f"{frame.time // SECOND}.{frame.time % SECOND:06}{number % 10}"
        decoded = _decoded_keys(type_code).format(
            altitude=number // 3, cpr=number, real=number / 997
        )
        lines.append(
            f'{{"timestamp":{time},"frame":"{frame.data.hex()}","df":"17",'
            f'"icao24":"{frame.data[1:4].hex()}",{decoded},"metadata":[{{"system_timestamp":{time},'
            f'"rssi":{_decibels(frame.signal)},"serial":12345678901234567890,'
            '"name":"strahov"}]}\n'
        )
    return "".join(lines).encode()
