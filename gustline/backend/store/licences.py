"""An engineer's licences, and when two of them are the same however they are written."""

import re
from datetime import UTC, date, datetime
from typing import TypedDict

from gustline.backend.store.names import plain

# The states, territories and provinces whose boards are known by a postal code as well as by name.
_POSTAL_CODES = """
    AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware,
    DC District of Columbia, FL Florida, GA Georgia, GU Guam, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa,
    KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota,
    MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico,
    NY New York, NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, PR Puerto Rico,
    RI Rhode Island, SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia,
    WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming, AB Alberta, BC British Columbia, MB Manitoba,
    NB New Brunswick, NL Newfoundland and Labrador, NS Nova Scotia, ON Ontario, PEI Prince Edward Island, QC Quebec,
    SK Saskatchewan, YT Yukon, NSW New South Wales, QLD Queensland, VIC Victoria, TAS Tasmania
"""
_NAMES_BY_CODE = dict(entry.lower().split(maxsplit=1) for entry in _POSTAL_CODES.split(","))
_BEFORE_A_JURISDICTION = re.compile(r"^(the)?(state|commonwealth|province)of")
_BEFORE_A_NUMBER = re.compile(r"(pe|peng|licen[cs]e|no|number)+(?=[0-9]+$)")


class Licence(TypedDict):
    jurisdiction: str
    number: str
    expires: str  # its last day
    wording: str


def has_expired(licence: Licence) -> bool:
    """Whether the licence's last day has passed, in this machine's time zone."""
    return date.fromisoformat(licence["expires"]) < datetime.now(UTC).astimezone().date()


def licence_id(jurisdiction: str, number: str) -> str:
    """What every spelling of a licence has in common. Leading zeros do not count, nor "PE" or "No." before them."""
    place = _BEFORE_A_JURISDICTION.sub("", plain(jurisdiction))
    place = plain(_NAMES_BY_CODE.get(place, place))
    spelled = _BEFORE_A_NUMBER.sub("", place + plain(number))
    return re.sub(r"(?<![0-9])0+(?=[0-9])", "", spelled)


def id_of(licence: Licence) -> str:
    return licence_id(licence["jurisdiction"], licence["number"])
