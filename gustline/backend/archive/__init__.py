"""The archive: a folder or an S3 bucket that holds the files which have left Redis, each named by its hash."""

from gustline.backend.archive.archive import Archive
from gustline.backend.archive.opening import configured_archive, default_folder, open_archive
from gustline.backend.file_errors import ArchiveUnavailable, DamagedFile, checked

__all__ = [
    "Archive",
    "ArchiveUnavailable",
    "DamagedFile",
    "checked",
    "configured_archive",
    "default_folder",
    "open_archive",
]
