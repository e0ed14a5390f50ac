"""Finds and reads the settings."""

import re
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace
from platformdirs import user_config_path

from adsbtui.basics.errors import InputError
from adsbtui.basics.text import read_small_text
from adsbtui.config.radar_conf import is_radar_conf, parse_radar_conf
from adsbtui.config.settings import Settings
from adsbtui.config.yaml_file import parse_yaml

CONFIG_NAME = "config.yaml"


def default_config_paths() -> list[Path]:
    return [Path(CONFIG_NAME), user_config_path("adsbtui") / CONFIG_NAME]


def find_config(config: Path | None) -> Path | None:
    """The file that was given, or else the first default file that exists."""
    if config is not None:
        return config
    return next((path for path in default_config_paths() if path.exists()), None)


def salvage_data_dir(path: Path) -> Path | None:
    """The data folder of a config that has an error, if the error is not in that setting."""
    with suppress(InputError):
        line = re.search(r"^data_dir\s*:.*", read_small_text(path), re.MULTILINE)
        return path.absolute().parent / parse_yaml(line[0] if line else "", path).data_dir
    return None


def load_settings(config: Path | None = None, data: Path | None = None) -> Settings:
    """The settings in `config`, else in the first default file, else the built-in ones.

    `data` replaces the data folder, which is absolute in the result.
    """
    path = find_config(config)
    settings = Settings()
    if path is not None:
        text = read_small_text(path)
        parse = parse_radar_conf if is_radar_conf(text) else parse_yaml
        settings = parse(text, path)
        folder = path.absolute().parent
        settings = replace(settings, source=path.absolute(), data_dir=folder / settings.data_dir)
    return replace(settings, data_dir=(data or settings.data_dir).absolute())
