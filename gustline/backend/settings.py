"""Settings, read from GUSTLINE_* variables. The docs' table is generated from this class."""

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from ipaddress import IPv6Address, ip_address, ip_network
from pathlib import Path
from socket import getfqdn
from typing import Any, Self
from urllib.parse import urlsplit

from gustline.backend import machine


class SettingError(Exception):
    """The installation is set up wrongly. The message says how to put it right."""


def _whole_number(low: int, high: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ValueError(f"must be a whole number from {low} to {high}")
        return int(text)

    return parse


def _days(text: str) -> float:
    if not (re.fullmatch(r"[0-9]*\.?[0-9]+(e-[0-9]+)?", text) and float(text) <= 36_500):
        raise ValueError("must be a number of days from 0 to 36500")
    return float(text)


def _hours(text: str) -> float:
    if not (re.fullmatch(r"[0-9]*\.?[0-9]+(e-[0-9]+)?", text) and float(text) <= 876_000):
        raise ValueError("must be a number of hours from 0 to 876000")
    return float(text)


def _one_of(*words: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        if text.lower() not in words:
            raise ValueError(f"must be one of: {', '.join(words)}")
        return text.lower()

    return parse


def _hosts(text: str) -> str:
    for host in text.replace(",", " ").split():
        if not re.fullmatch(r"([\w.-]+|\[[0-9a-fA-F:]+\])(:[0-9]+)?", host):
            raise ValueError("must be host names or addresses, each with an optional :port, separated by commas")
    return text


def _networks(text: str) -> str:
    try:
        for network in text.replace(",", " ").split():
            ip_network(network, strict=False)
    except ValueError:
        raise ValueError("must be IP addresses or networks, separated by commas") from None
    return text


def _half_the_memory_mb() -> int:
    return machine.memory_bytes() // 2_000_000


def _url(*schemes: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        try:
            parts = urlsplit(text)
            has_address = bool(parts.hostname) or parts.scheme == "unix"
            usable = parts.scheme in schemes and has_address and parts.port != 0
        except ValueError:
            usable = False
        if not usable:
            starts = " or ".join(f"{scheme}://" for scheme in schemes)
            raise ValueError(f"must be a URL that starts with {starts}")
        return text.rstrip("/")

    return parse


def _issuer(text: str) -> str:
    url = _url("https", "http")(text)
    if urlsplit(url).scheme == "http" and not is_loopback(urlsplit(url).hostname or ""):
        raise ValueError("must start with https://, unless the provider is on this machine")
    return url


def roles_by_group(text: str) -> dict[str, str]:
    roles = {}
    for pair in text.split(","):
        group, _, role = pair.rpartition("=")
        if not group.strip() or role.strip() not in ("viewer", "submitter", "engineer", "administrator"):
            raise ValueError("must be pairs such as wind-engineers=engineer, separated by commas")
        roles[group.strip()] = role.strip()
    return roles


def _group_roles(text: str) -> str:
    roles_by_group(text)
    return text


def _long_secret(text: str) -> str:
    if not re.fullmatch(r"[!-~]{32,}", text):
        raise ValueError("must have at least 32 ASCII characters, and no space")
    return text


def _path(text: str) -> Path:
    return Path(text).expanduser().absolute()


def _folder_or_bucket(text: str) -> str:
    if ":/" not in text:
        return str(_path(text))
    if not re.fullmatch(r"s3://[\w.-]+(/[\w-][\w.-]*)*/?", text, re.ASCII):
        raise ValueError(
            "must be a folder, or s3://bucket with an optional /prefix of letters, digits, '.', '_' and '-'"
        )
    return text.rstrip("/")


def _default_data_dir() -> Path:
    return _path(os.environ.get("XDG_DATA_HOME") or "~/.local/share") / "gustline"


def _about(parse: Callable[[str], Any], meaning: str, default: str = "") -> dict[str, Any]:
    """A setting's metadata. `default` describes the default for the docs, where its value would not."""
    return {"parse": parse, "meaning": meaning, "default": default}


@dataclass(frozen=True)
class Settings:
    host: str = field(
        default="127.0.0.1", metadata=_about(str, "Address to listen on. Any but loopback needs a person or a key.")
    )
    port: int = field(default=8000, metadata=_about(_whole_number(1, 65535), "Port to listen on."))
    data_dir: Path = field(
        default_factory=_default_data_dir,
        metadata=_about(_path, "Holds the embedded store and the stamp key.", "`~/.local/share/gustline`"),
    )
    redis_url: str = field(
        default="",
        repr=False,
        metadata=_about(_url("redis", "rediss", "unix"), "A Redis to use, 6.2 or later.", "the embedded server"),
    )
    workers: int = field(
        default_factory=lambda: min(machine.cores(), 8),
        metadata=_about(_whole_number(1, 256), "Worker processes, each rendering one report.", "one a core, up to 8"),
    )
    public_url: str = field(
        default="",
        metadata=_about(_url("http", "https"), "The address that reports' QR codes point to.", "from host and port"),
    )
    firm_name: str = field(default="", metadata=_about(str, "Printed on every page. Up to 100 characters."))
    firm_address: str = field(default="", metadata=_about(str, "Printed under the name. Up to 200 characters."))
    firm_logo: Path | None = field(default=None, metadata=_about(_path, "A PNG or JPEG file of up to 5 MB."))
    annex_dir: Path | None = field(
        default=None,
        metadata=_about(_path, "Holds the firm's [Eurocode annexes](../standards/en1991.md#national-parameters)."),
    )
    stamp_key_file: Path | None = field(
        default=None,
        metadata=_about(_path, "The stamp's RSA or EC key and certificate: PKCS#12 or PEM.", "made on first start"),
    )
    stamp_key_passphrase: str = field(default="", repr=False, metadata=_about(str, "Opens that file."))
    retention_days: float = field(
        default=0, metadata=_about(_days, "How long new jobs and batches are kept.", "until deleted")
    )
    archive: str = field(
        default="",
        metadata=_about(
            _folder_or_bucket,
            "A folder or an `s3://` URL for [ended jobs' files](../operations/archive.md).",
            "in the data folder; with your own Redis, none",
        ),
    )
    archive_after_hours: float = field(
        default=24, metadata=_about(_hours, "How long after a job ends its files move. Sooner if memory is short.")
    )
    archive_credentials: str = field(
        default="keys",
        metadata=_about(_one_of("keys", "machine"), "With `machine`, an S3 archive may use the cloud machine's role."),
    )
    max_waiting_jobs: int = field(
        default=10_000, metadata=_about(_whole_number(1, 10**7), "Single jobs that may wait; more get a 429.")
    )
    max_waiting_rows: int = field(
        default=100_000, metadata=_about(_whole_number(1, 10**7), "Rows of batches that may wait; likewise.")
    )
    store_memory_mb: int = field(
        default_factory=_half_the_memory_mb,
        metadata=_about(
            _whole_number(8, 10**7), "The most that the embedded store may take.", "half the machine's or container's"
        ),
    )
    time_limit: int = field(
        default=180, metadata=_about(_whole_number(1, 3600), "Seconds that a worker gives one job.")
    )
    callback_hosts: str = field(
        default="", metadata=_about(_hosts, "Hosts that may be called back, as `name` or `name:port`, with commas.")
    )
    callback_secret: str = field(
        default="",
        repr=False,
        metadata=_about(
            str, "Signs callbacks: `whsec_`, then 24 or more bytes in base64. Several may be given, with commas."
        ),
    )
    trusted_proxies: str = field(
        default="", metadata=_about(_networks, "Addresses or networks whose `X-Forwarded-*` and sign-on header count.")
    )
    sign_on_header: str = field(default="", metadata=_about(str, "In which a trusted proxy gives the username."))
    sign_on_secret: str = field(
        default="",
        repr=False,
        metadata=_about(_long_secret, "The proxy must send this in `X-Gustline-Proxy-Secret`, with the username."),
    )
    oidc_issuer: str = field(default="", metadata=_about(_issuer, "The URL of the firm's OpenID Connect provider."))
    oidc_client_id: str = field(default="", metadata=_about(str, "Gustline's client id at that provider."))
    oidc_client_secret: str = field(default="", repr=False, metadata=_about(str, "That client's secret."))
    oidc_roles: str = field(
        default="", metadata=_about(_group_roles, "The role of each group, as `group=role`, with commas.")
    )
    oidc_groups_claim: str = field(default="groups", metadata=_about(str, "The ID token's claim that lists groups."))
    oidc_scopes: str = field(default="openid profile email", metadata=_about(str, "The scopes to ask for."))
    session_idle_minutes: int = field(
        default=60, metadata=_about(_whole_number(1, 720), "A session that is not used for this long ends.")
    )
    request_seconds: int = field(
        default=30, metadata=_about(_whole_number(1, 3600), "How long a client may stall while it sends a request.")
    )
    timestamp_url: str = field(
        default="",
        repr=False,
        metadata=_about(_url("http", "https"), "An RFC 3161 authority that timestamps each seal."),
    )
    authorities_file: Path | None = field(
        default=None, metadata=_about(_path, "PEM certificates of the authorities that the firm trusts.")
    )
    seal_policy: str = field(
        default="any",
        metadata=_about(
            _one_of("any", "authority"), "With `authority`, only those authorities' certificates can seal."
        ),
    )
    revocation_check: str = field(
        default="",
        metadata=_about(
            _one_of("required", "optional"),
            "With `required`, nobody seals while their authority does not answer about revocation.",
            "`required` under the policy `authority`",
        ),
    )
    url: str = field(
        default="",
        metadata=_about(_url("http", "https"), "The service that `submit` and the like talk to.", "from host and port"),
    )
    api_key: str = field(default="", repr=False, metadata=_about(str, "The key that those commands send."))
    log_level: str = field(
        default="info", metadata=_about(_one_of("debug", "info", "warning"), "`debug` adds every read and every row.")
    )

    @classmethod
    def load(cls, flags: Mapping[str, str | None] | None = None) -> Self:
        """Reads the settings from the environment. A command's flags, named like the fields, take precedence."""
        flags = flags or {}
        values = {}
        for setting in fields(cls):
            flag = flags.get(setting.name)
            text = flag or os.environ.get(variable(setting.name), "").strip()
            if not text:
                continue
            try:
                values[setting.name] = setting.metadata["parse"](text)
            except ValueError as error:
                source = f"--{setting.name.replace('_', '-')}" if flag else variable(setting.name)
                raise SettingError(f"{source} {error}.") from None
        if "oidc_issuer" in values and not ("oidc_client_id" in values and "oidc_roles" in values):
            raise SettingError("GUSTLINE_OIDC_ISSUER needs GUSTLINE_OIDC_CLIENT_ID and GUSTLINE_OIDC_ROLES.")
        return cls(**values)

    def environment(self) -> dict[str, str]:
        """The variables that give a child process these same settings."""
        values = {variable(setting.name): getattr(self, setting.name) for setting in fields(self)}
        return {name: "" if value is None else str(value) for name, value in values.items()}

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def base_url(self) -> str:
        """The address at which others reach the service."""
        if self.public_url:
            return self.public_url
        listens_everywhere = self.host in ("0.0.0.0", "::")
        if listens_everywhere:
            return f"http://{getfqdn()}:{self.port}"
        return f"http://{self.address}"


def variable(setting: str) -> str:
    """The name of a setting's environment variable."""
    return f"GUSTLINE_{setting.upper()}"


def is_loopback(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return host.lower() == "localhost"
    if isinstance(address, IPv6Address) and address.ipv4_mapped:
        return address.ipv4_mapped.is_loopback
    return address.is_loopback
