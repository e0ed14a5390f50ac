"""`adsbtui init`."""

import getpass
import sys
from pathlib import Path

import click
from msgspec.structs import replace

from adsbtui.basics.errors import InputError
from adsbtui.basics.files import write_whole
from adsbtui.basics.text import read_small_text
from adsbtui.cli import options, output
from adsbtui.config.load import CONFIG_NAME, load_settings
from adsbtui.config.radar_conf import is_radar_conf, parse_radar_conf
from adsbtui.config.settings import Settings
from adsbtui.config.template import config_text, unit_text

RADAR_CONF = "radar.conf"
UNIT_NAME = "adsbtui.service"


@click.command()
@click.option("--systemd", is_flag=True, help=f"Also write {UNIT_NAME}, beside the config.")
@options.force
@options.places
def init(systemd: bool, force: bool, config: Path | None, data: Path | None) -> None:
    """Write a commented config.yaml, converting any radar.conf."""
    config, data = options.given_places(config, data)
    target = config or Path(CONFIG_NAME)
    radar_conf = target.with_name(RADAR_CONF)
    if _names_radar_conf(target):
        # It is what we convert, and must never be what we replace.
        radar_conf = target
        target = Path(CONFIG_NAME)
        read_small_text(radar_conf)  # A file that was asked for by name must be readable.
    unit = target.with_name(UNIT_NAME)
    keep_config = systemd and target.exists()
    if not keep_config:
        _refuse_to_replace(target, force)
    if systemd:
        _refuse_to_replace(unit, force)

    if not keep_config:
        _write_config(target, radar_conf, data)
    if systemd:
        _write_unit(unit, target, data)


def _names_radar_conf(path: Path) -> bool:
    return path.name == RADAR_CONF or (path.is_file() and is_radar_conf(read_small_text(path)))


def _refuse_to_replace(path: Path, force: bool) -> None:
    if path.exists() and not force:
        raise InputError(f"{path} exists already: add --force to replace it")


def _write_config(target: Path, radar_conf: Path, data: Path | None) -> None:
    settings = Settings()
    origin = ""
    if radar_conf.exists():
        settings = parse_radar_conf(read_small_text(radar_conf), radar_conf)
        origin = f" from {radar_conf}"
    if data:
        settings = replace(settings, data_dir=data.absolute())
    target.parent.mkdir(parents=True, exist_ok=True)
    write_whole(target, config_text(settings).encode())
    output.tell(f"Wrote {target}{origin}.")


def _write_unit(unit: Path, config: Path, data: Path | None) -> None:
    folder = load_settings(config, data).data_dir
    command = [sys.executable, "-m", "adsbtui", "record", "--config", str(config.absolute())]
    if data:
        command += ["--data", str(folder)]
    write_whole(unit, unit_text(command, folder, getpass.getuser()).encode())
    output.tell(
        f"Wrote {unit}. To use it: "
        f"sudo cp {unit} /etc/systemd/system/ && sudo systemctl enable --now adsbtui"
    )
