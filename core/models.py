"""Each model lives beside the functions that write it; Django finds them here."""

from core.events import Event
from core.files import StoredFile
from core.jobs import Job
from core.limits import RateWindow
from core.mail import OutgoingMail

__all__ = ["Event", "Job", "OutgoingMail", "RateWindow", "StoredFile"]
