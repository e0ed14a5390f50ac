"""The names that mypy checks are those of the arrays."""

import importlib
import pkgutil
from typing import get_args

import adsbtui
from adsbtui.basics.records import RecordType


def test_every_record_type_lists_its_fields():
    names = [found.name for found in pkgutil.walk_packages(adsbtui.__path__, "adsbtui.")]
    modules = [importlib.import_module(name) for name in names if "__main__" not in name]
    values = [value for module in modules for value in vars(module).values()]
    types = [value for value in values if isinstance(value, RecordType)]
    assert len(types) >= 5
    for record_type in types:
        _, listed = get_args(record_type.__orig_class__)
        assert get_args(listed) == record_type.dtype.names
