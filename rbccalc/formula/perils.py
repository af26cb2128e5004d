"""The four perils, and where each stands on the blank."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Peril:
    key: str
    name: str
    page: str
    section: str
    prone_areas: str
    # The PR027INT lines that exempt it.
    affiliate_line: str
    ratio_line: str
    prone_line: str
    premium_line: str | None = None
    attested: bool = True

    @property
    def title(self) -> str:
        return self.name.capitalize()

    @property
    def affiliate_marks(self) -> tuple[str, str]:
        return f"PR027INT.{self.affiliate_line}a", f"PR027INT.{self.affiliate_line}b"

    @property
    def ratio_mark(self) -> str:
        return f"PR027INT.{self.ratio_line}"

    @property
    def prone_mark(self) -> str:
        return f"PR027INT.{self.prone_line}"

    @property
    def premium_mark(self) -> str | None:
        return f"PR027INT.{self.premium_line}" if self.premium_line else None

    @property
    def marks(self) -> tuple[str, ...]:
        always = (*self.affiliate_marks, self.ratio_mark, self.prone_mark)
        return (*always, self.premium_mark) if self.premium_mark else always

    def support(self, name: str) -> str:
        return f"SUPPORT.{self.key}.{name}"


EARTHQUAKE = Peril(
    key="earthquake",
    name="earthquake",
    page="PR027A",
    section="A",
    prone_areas=(
        "For earthquake and the fire that follows it, the prone areas are Alaska, Arizona, "
        "California, Colorado, Hawaii, Idaho, Montana, Nevada, New Mexico, Oregon, Puerto Rico, "
        "Utah, Washington and Wyoming, plus the parts of Arkansas, Illinois, Kentucky, "
        "Mississippi, Missouri and Tennessee that lie in the New Madrid Seismic Zone."
    ),
    affiliate_line="1",
    ratio_line="2",
    prone_line="3",
)
HURRICANE = Peril(
    key="hurricane",
    name="hurricane",
    page="PR027B",
    section="B",
    prone_areas=(
        "For hurricane, the prone areas are every state or commonwealth with an Atlantic or Gulf "
        "of Mexico coast, Puerto Rico among them, plus Hawaii and the District of Columbia."
    ),
    affiliate_line="4",
    ratio_line="5",
    prone_line="6",
)
WILDFIRE = Peril(
    key="wildfire",
    name="wildfire",
    page="PR027C",
    section="C",
    prone_areas=(
        "For wildfire, the prone areas are Arizona, California, Colorado, Idaho, Montana, Nevada, "
        "New Mexico, Oregon, Utah, Washington and Wyoming."
    ),
    affiliate_line="7",
    ratio_line="8",
    prone_line="9",
    premium_line="10",
)
STORM = Peril(
    key="storm",
    name="convective storm",
    page="PR027D",
    section="D",
    prone_areas=(
        "The NAIC's instructions list no prone areas for convective storm. Ask your domestic "
        "regulator which to count."
    ),
    affiliate_line="11",
    ratio_line="12",
    prone_line="13",
    premium_line="14",
    attested=False,
)
PERILS = {peril.key: peril for peril in (EARTHQUAKE, HURRICANE, WILDFIRE, STORM)}

OWN_MODEL = "own"
MODEL_NAMES = {
    "AIR": "AIR (Verisk)",
    "CoreLogic": "CoreLogic (EQECAT)",
    "RMS": "RMS (Moody's)",
    "KCC": "KCC",
    "ARA": "ARA HurLoss",
    "FPM": "Florida Public Model",
    OWN_MODEL: "Own model",
}
