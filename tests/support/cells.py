"""The cells of filings with no findings. Needs no database.

Line 2 of each peril is net + ceded = gross, with 1,000,000 of the ceded free of credit charge:

    peril        net          ceded        charge at 0.018
    earthquake   30,000,000   11,000,000   30,180,000
    hurricane    40,000,000   21,000,000   40,360,000
    wildfire     12,000,000    6,000,000   12,090,000
    storm         5,000,000    1,000,000    5,000,000
"""

LINE_2 = {
    "PR027A": ("earthquake", 30_000_000, 11_000_000),
    "PR027B": ("hurricane", 40_000_000, 21_000_000),
    "PR027C": ("wildfire", 12_000_000, 6_000_000),
    "PR027D": ("storm", 5_000_000, 1_000_000),
}
# By hand: the root of 30.18² + 40.36² (+ 12.09²) million.
RCAT_2025 = 50_396_051
RCAT_2026 = 51_825_960

ATTESTATION = {
    "PR002.2": "One vendor model, long-term rates, with demand surge.",
    "PR002.4": "All locations are geocoded to the street address.",
    "PR002.5": "Insured values were reconciled to the policy system.",
    "PR002.6": "Gross curve less net curve.",
    "PR002.7.behalf": "Example Mutual",
    "PR002.7.last": "Signer",
    "PR002.7.first": "Demo",
    "PR002.7.title": "Treasurer",
    "PR002.7.email": "signer@example.com",
    "PR002.7.phone": "860-555-0100",
    "PR002.7.date": "2027-02-01",
}
PROGRAM = {"PR027INTA.1": "Two layers.", "PR027INTA.2": "N", "PR027INTA.3": "2026-07-01"}


def grid(page, net, ceded, lines=4, zero_charge=None):
    """Line n is n/2 times line 2."""
    cells = {}
    for line in range(1, lines + 1):
        row = [(net + ceded) * line // 2, net * line // 2, ceded * line // 2]
        if zero_charge is not None:
            row.append(zero_charge * line // 2)
        cells |= {f"{page}.{line}.{column}": value for column, value in enumerate(row, start=1)}
    return cells


def complete_cells(year=2026):
    """Every peril modeled, on an AEP basis, with frequency-based climate pages."""
    cells = dict(ATTESTATION)
    for page, (peril, net, ceded) in list(LINE_2.items())[: 4 if year >= 2024 else 2]:
        lines = 5 if year >= 2024 and page in ("PR027B", "PR027C") else 4
        cells |= grid(page, net, ceded, lines, zero_charge=1_000_000)
        cells |= {f"{page}.{lines + 1}.5": "N", f"SUPPORT.{peril}.models": "RMS"}
        if lines == 5 and year <= 2026:
            cells |= grid(f"{page}III", net + 1_000_000, ceded, 5)
            cells |= grid(f"{page}IV", net + 4_000_000, ceded, 5)
    return cells | PROGRAM if year >= 2024 else cells


def no_exposure_cells(year=2026):
    marks = {"earthquake": 3, "hurricane": 6} | (
        {"wildfire": 9, "storm": 13} if year >= 2024 else {}
    )
    return {f"SUPPORT.{peril}.no_exposure": "X" for peril in marks} | {
        f"PR027INT.{line}": "X" for line in marks.values()
    }
