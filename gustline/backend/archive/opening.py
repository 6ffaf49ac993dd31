"""Finds the archive from the settings, or from what the service has recorded in the store."""

from pathlib import Path

from gustline.backend.archive.archive import Archive, Files
from gustline.backend.archive.bucket import NO_KEYS, Bucket, has_keys, with_endpoint
from gustline.backend.archive.folder import Folder
from gustline.backend.settings import SettingError, Settings
from gustline.backend.store.archive_link import ArchiveLink, Location
from gustline.backend.store.connection import Client

# How long a read may take.
_REQUEST_SECONDS = 3
_COMMAND_SECONDS = 60


def default_folder(settings: Settings) -> str:
    """The embedded store's archive, unless another is set."""
    return str(settings.data_dir / "archive")


def configured_archive(settings: Settings, client: Client) -> Archive | None:
    """The archive for the API: the one that the settings name. Neither it nor Redis is reached yet."""
    if not settings.archive:
        return None
    return _archive_at(_configured_location(settings), settings, client, _REQUEST_SECONDS)


def open_archive(settings: Settings, client: Client) -> Archive | None:
    """The archive for a command: the one that is set, or else the one that the service uses."""
    location = _configured_location(settings) if settings.archive else ArchiveLink(client).location()
    is_embedded = not settings.redis_url
    # A data folder may have been moved or copied, with its archive inside.
    if is_embedded and (location is None or location.is_in_data_dir):
        location = Location(default_folder(settings), is_in_data_dir=True)
    return _archive_at(location, settings, client, _COMMAND_SECONDS) if location else None


def _configured_location(settings: Settings) -> Location:
    if settings.archive.startswith("s3://") and settings.archive_credentials == "keys" and not has_keys():
        raise SettingError(f"An s3:// archive {NO_KEYS}.")
    return Location(settings.archive, is_in_data_dir=settings.archive == default_folder(settings))


def _archive_at(location: Location, settings: Settings, client: Client, read_seconds: float) -> Archive:
    files: Files
    if location.address.startswith("s3://"):
        location = with_endpoint(location)
        files = Bucket(location, may_ask_machine=settings.archive_credentials == "machine")
    else:
        files = Folder(Path(location.address))
    return Archive(files, location, ArchiveLink(client), read_seconds)
