"""Finds the archive from the settings, or from what the service has recorded in the store."""

from pathlib import Path

from gustline.backend.archive.archive import Archive
from gustline.backend.archive.folder import Folder
from gustline.backend.settings import Settings
from gustline.backend.store.archive_link import ArchiveLink, Location
from gustline.backend.store.connection import Client


def default_folder(settings: Settings) -> str:
    """The embedded store's archive, unless another is set."""
    return str(settings.data_dir / "archive")


def configured_archive(settings: Settings, client: Client) -> Archive | None:
    """The archive that the settings name. Neither it nor Redis is reached yet."""
    if not settings.archive:
        return None
    location = Location(settings.archive, is_in_data_dir=settings.archive == default_folder(settings))
    return _archive_at(location, settings, client)


def open_archive(settings: Settings, client: Client) -> Archive | None:
    """The archive for a command: the one that is set, or else the one that the service uses."""
    if settings.archive:
        return configured_archive(settings, client)
    location = ArchiveLink(client).location()
    is_embedded = not settings.redis_url
    # A data folder may have been moved or copied, with its archive inside.
    if is_embedded and (location is None or location.is_in_data_dir):
        location = Location(default_folder(settings), is_in_data_dir=True)
    return _archive_at(location, settings, client) if location else None


def _archive_at(location: Location, settings: Settings, client: Client) -> Archive:
    return Archive(Folder(Path(location.address)), location, ArchiveLink(client))
