"""Finds and reads the settings."""

from pathlib import Path

from msgspec.structs import replace
from platformdirs import user_config_path

from adsbtui.basics.text import read_small_text
from adsbtui.config.radar_conf import is_radar_conf, parse_radar_conf
from adsbtui.config.settings import Settings
from adsbtui.config.yaml_file import parse_yaml

CONFIG_NAME = "config.yaml"


def default_config_paths() -> list[Path]:
    return [Path(CONFIG_NAME), user_config_path("adsbtui") / CONFIG_NAME]


def load_settings(config: Path | None = None, data: Path | None = None) -> Settings:
    """The settings in `config`, else in the first default file, else the built-in ones.

    `data` replaces the data folder, which is absolute in the result.
    """
    path = config or next((path for path in default_config_paths() if path.exists()), None)
    settings = Settings()
    if path is not None:
        text = read_small_text(path)
        settings = (parse_radar_conf if is_radar_conf(text) else parse_yaml)(text, path)
        folder = path.absolute().parent
        settings = replace(settings, source=path.absolute(), data_dir=folder / settings.data_dir)
    return replace(settings, data_dir=(data or settings.data_dir).absolute())
