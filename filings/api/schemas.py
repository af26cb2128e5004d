"""The bodies of requests and answers."""

from typing import Annotated, Any, Literal

from ninja import Field, Schema
from pydantic import StrictBool, StrictInt

from filings.models import Status

LARGEST_PAGE = 500
Count = Annotated[StrictInt, Field(ge=0, lt=2**31)]


class Listing(Schema):
    company: str | None = Field(None, description="An NAIC company code")
    year: int | None = Field(None, ge=0, le=9999, description="A reporting year")
    status: Status | None = Field(None, description="draft, submitted, returned or signed_off")
    limit: int = Field(100, ge=1, le=LARGEST_PAGE, description="How many to give, at most 500")
    offset: int = Field(0, ge=0, lt=2**31, description="How many to pass over")


class WhichVersion(Schema):
    version: str | None = Field(None, description="The number of a submitted version")


class Company(Schema):
    code: str
    name: str


class Document(Schema):
    format: Literal[1] = Field(1, description="Always 1")
    year: int = Field(description="The reporting year")
    company: Company = Field(description="Its NAIC code and its name")
    cells: dict[str, Any] = Field(description="Values by address, as people type them")


class CellChanges(Schema):
    revision: Count = Field(description="The revision that the changes are based on")
    cells: dict[str, Any] = Field(description="Values by address; null clears a cell")


class Submission(Schema):
    revision: Count = Field(description="The revision that is being certified")
    certify: StrictBool = Field(description="True, to certify in the words of `certification`")
    answers: dict[str, str] = Field({}, description="An answer to each query, by its key")


class Decision(Schema):
    version: Count = Field(description="The version that was read")
    comment: str = Field("", description="Needed for a return")


class Finding(Schema):
    id: str
    key: str
    severity: Literal["error", "query"]
    cells: list[str]
    message: str


class Summary(Schema):
    id: int
    company: Company
    year: int
    status: Status
    version: int | None = Field(description="The latest submitted version")


class Summaries(Schema):
    items: list[Summary]
    count: int


class Detail(Summary):
    revision: int
    rcat: int | None
    rcat_informational: int | None
    cells: dict[str, int | str | None]
    findings: list[Finding]
    answers: dict[str, str]
    certification: str = Field(description="The words that a signer certifies, or certified")
    sha256: str | None = Field(description="The hash of the version shown; null for a draft")


class Created(Detail):
    notes: list[str] = Field(description="What the document held that was ignored")


class Problem(Schema):
    detail: str
    problems: list[str] | None = Field(None, description="With 422: each thing that is wrong")
    findings: list[Finding] | None = Field(None, description="With 422: those still open")
    current: dict[str, int | str | None] | None = Field(None, description="With 409: their values")
    id: int | None = Field(None, description="With 409: the filing that exists")
