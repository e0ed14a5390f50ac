"""The ADS-B installations of a simulated fleet."""

from typing import Literal, TypeAlias, TypedDict, get_args

import numpy as np

from adsbtui.basics.records import Int64, Records, RecordType


class Equipment(TypedDict):
    """What an aircraft claims while nothing disturbs it."""

    version: Int64
    """The ADS-B version."""
    type_code: Int64
    """The type code of its airborne position reports, which with `nic_a` gives the NIC."""
    nic_a: Int64
    """NIC supplement A. From version 2 on, it is sent as supplement B too."""
    nac_p: Int64
    sil: Int64
    sda: Int64
    nac_v: Int64


EquipmentField: TypeAlias = Literal["version", "type_code", "nic_a", "nac_p", "sil", "sda", "nac_v"]
Installations: TypeAlias = Records[Equipment, EquipmentField]
EQUIPMENT = RecordType[Equipment, EquipmentField](Equipment)

# Each kind of installation, after its share of the fleet.
_FLEET_MIX = (
    (0.42, Equipment(version=2, type_code=11, nic_a=0, nac_p=9, sil=3, sda=2, nac_v=2)),
    (0.16, Equipment(version=2, type_code=11, nic_a=0, nac_p=10, sil=3, sda=2, nac_v=1)),
    (0.07, Equipment(version=2, type_code=11, nic_a=1, nac_p=10, sil=3, sda=3, nac_v=2)),
    (0.04, Equipment(version=3, type_code=10, nic_a=0, nac_p=11, sil=3, sda=2, nac_v=3)),
    (0.07, Equipment(version=1, type_code=11, nic_a=1, nac_p=9, sil=2, sda=0, nac_v=2)),
    (0.11, Equipment(version=0, type_code=11, nic_a=0, nac_p=0, sil=0, sda=0, nac_v=1)),
    (0.03, Equipment(version=0, type_code=12, nic_a=0, nac_p=0, sil=0, sda=0, nac_v=0)),
    # The rest are poor installations.
    (0.03, Equipment(version=0, type_code=18, nic_a=0, nac_p=0, sil=0, sda=0, nac_v=0)),
    (0.03, Equipment(version=2, type_code=11, nic_a=0, nac_p=8, sil=1, sda=1, nac_v=1)),
    (0.02, Equipment(version=2, type_code=14, nic_a=0, nac_p=5, sil=3, sda=2, nac_v=0)),
    (0.02, Equipment(version=1, type_code=12, nic_a=0, nac_p=0, sil=2, sda=0, nac_v=1)),
)


def equip(airframes: int, seed: int) -> Installations:
    """An installation for each airframe, drawn at random from the mix."""
    shares = [share for share, _ in _FLEET_MIX]
    kinds = EQUIPMENT.zeros(len(_FLEET_MIX))
    names: tuple[EquipmentField, ...] = get_args(EquipmentField)
    for name in names:
        kinds[name] = [equipment[name] for _, equipment in _FLEET_MIX]
    return kinds[np.random.default_rng(seed).choice(len(kinds), airframes, p=shares)]
