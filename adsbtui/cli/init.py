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
    old = target.with_name(RADAR_CONF)
    if target.name == RADAR_CONF or (target.is_file() and is_radar_conf(read_small_text(target))):
        old, target = target, Path(CONFIG_NAME)
        read_small_text(old)
    unit = target.with_name(UNIT_NAME)
    write_config = not (systemd and target.exists())
    outputs = [target] if write_config else []
    if systemd:
        outputs.append(unit)
    for path in outputs:
        if path.exists() and not force:
            raise InputError(f"{path} exists already: add --force to replace it")
    if write_config:
        settings = parse_radar_conf(read_small_text(old), old) if old.exists() else Settings()
        target.parent.mkdir(parents=True, exist_ok=True)
        write_whole(
            target,
            config_text(replace(settings, data_dir=data.absolute()) if data else settings).encode(),
        )
        output.tell(f"Wrote {target}{f' from {old}' if old.exists() else ''}.")
    if systemd:
        folder = load_settings(target, data).data_dir
        command = [sys.executable, "-m", "adsbtui", "record", "--config", str(target.absolute())]
        if data:
            command += ["--data", str(folder)]
        write_whole(unit, unit_text(command, folder, getpass.getuser()).encode())
        output.tell(
            f"Wrote {unit}. To use it: sudo cp {unit} /etc/systemd/system/ && sudo systemctl enable --now adsbtui"
        )
