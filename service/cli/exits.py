"""How a command ends when it cannot do its work."""

from gustline.backend.settings import SettingError

NOT_ALL_SUCCEEDED = 1
BAD_INPUT = 2
DAMAGED_FILE = 74  # EX_IOERR
NOT_NOW = 75  # EX_TEMPFAIL
BAD_SETTINGS = 78  # EX_CONFIG: starting the part again would not help


class NotNow(SettingError):
    """Redis is away or the port is taken. Unlike a wrong setting, this may pass."""
