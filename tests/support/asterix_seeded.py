"""Seeded CAT021 records that libasterix builds from its own specification of each edition.

Any item may be present, with any number of parts and random content. Only times and positions are
kept possible, and the station, the descriptor and the address are always there.
"""

import random
from functools import cache

from asterix import base, generated

SPECIFICATIONS = generated.manifest["CATS"][21]
EDITIONS = {f"{spec.cv_edition[0]}.{spec.cv_edition[1]}": spec for spec in SPECIFICATIONS}
CURRENT = [name for name in EDITIONS if name.startswith("2.")]
OLD = [name for name in EDITIONS if name.startswith("0.")]

_ALWAYS = ("010", "040", "080")
_TIMES = ("030", "071", "073", "075", "077")
_STATIONS = (0x1401, 0x1402, 0xFFFF)
_TICKS_PER_DAY = 86_400 * 128


def _content(chance, rule):
    """What `create` takes for an item with this rule."""
    shape = getattr(rule, "cv_variation", None) or rule.cv_default_variation
    if issubclass(shape, base.Extended):
        parts = shape.cv_items_list[: chance.randint(1, len(shape.cv_items_list))]
        sizes = [sum(field[1] for field in part if field) for part in parts]
        return tuple(chance.getrandbits(size) for size in sizes)
    if issubclass(shape, base.Repetitive):
        size = shape.cv_variation.cv_bit_size
        return [chance.getrandbits(size) for _ in range(chance.randint(1, 3))]
    if issubclass(shape, base.Explicit):
        return chance.randbytes(chance.randint(0, 30))
    if issubclass(shape, base.Compound):
        names = list(shape.cv_items_dict)
        names = chance.sample(names, chance.randint(1, len(names)))
        return {name: _content(chance, shape.cv_items_dict[name].cv_rule) for name in names}
    return chance.getrandbits(shape.cv_bit_size)


def _record(chance, specification, share):
    """It has about this share of the optional items."""
    items = {}
    for name, item in specification.cv_record.cv_items_dict.items():
        if name in _ALWAYS or chance.random() < share:
            items[name] = _content(chance, item.cv_rule)
    items["010"] = chance.choice(_STATIONS)
    for name in items.keys() & _TIMES:
        items[name] %= _TICKS_PER_DAY
    positions = ("130",) if specification.cv_edition < (2, 0) else ("130", "131")
    for name in positions:
        if name in items:
            lat = chance.uniform(-89, 89)
            lon = chance.uniform(-179, 179)
            items[name] = (("LAT", (lat, "°")), ("LON", (lon, "°")))
    if "145" in items and chance.random() < 0.9:
        items["145"] = chance.randint(-60, 6000) % 2**16
    # Random flags would make nearly every record one to skip.
    if specification.cv_edition >= (2, 0) and chance.random() < 0.8:
        flags = zip(items["040"], (0x7E, 0x67, 0x7F, 0x7F, 0x7F), strict=False)
        items["040"] = tuple(part & mask for part, mask in flags)
    return specification.cv_record.create(items)


@cache
def blocks(edition, count=100, seed=0):
    """Blocks of one to five records. The first block's have every item."""
    chance = random.Random(f"{edition} {seed}")
    specification = EDITIONS[edition]
    made = []
    for number in range(count):
        share = chance.choice((0.2, 0.5, 0.9)) if number else 1
        records = [_record(chance, specification, share) for _ in range(chance.randint(1, 5))]
        made.append(specification.create(records).unparse().to_bytes())
    return tuple(made)


def decoded(edition, data):
    """The records in these blocks, by libasterix."""
    records = []
    for block in base.RawDatablock.parse(base.Bits.from_bytes(data)):
        records += EDITIONS[edition].cv_uap.parse(block.get_raw_records())
    return records
