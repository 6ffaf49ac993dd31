"""A client of a Gustline service. It needs only `requests`."""

from gustline_client.client import Client, Refused, Unreachable
from gustline_client.documents import Batch, DryRun, Export, Fault, Job, Problem, Stage

__all__ = ["Batch", "Client", "DryRun", "Export", "Fault", "Job", "Problem", "Refused", "Stage", "Unreachable"]
