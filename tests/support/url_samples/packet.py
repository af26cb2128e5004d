from tests.support.filings import make_submitted
from tests.support.sampling import READERS, SIGNED_IN, Sample


def samples(people):
    filing = make_submitted(people.company, people.signer)
    return [
        Sample("packet:page", [filing.pk], allowed=READERS),
        Sample("packet:download", [filing.pk], allowed=READERS, query="version=1"),
        Sample("packet:check", allowed=SIGNED_IN),
        Sample("packet:check", allowed=SIGNED_IN, post={"sha256": "0" * 64}),
    ]
