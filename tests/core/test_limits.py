from unittest.mock import patch

import pytest

from core.errors import TooManyRequests
from core.limits import RateWindow, client_address, forget_ended_windows, limit_rate


def test_a_limit_holds_for_one_key_until_its_window_ends(db):
    with patch("core.limits.time") as clock:
        clock.time.return_value = 6015
        for key in "aab":
            limit_rate(key, limit=2)
        with pytest.raises(TooManyRequests) as refused:
            limit_rate("a", limit=2)
        clock.time.return_value = 6061
        limit_rate("a", limit=2)
        forget_ended_windows()

    assert refused.value.retry_after == 45
    assert RateWindow.objects.count() == 1


@pytest.mark.parametrize(("proxies", "address"), [(0, "127.0.0.1"), (1, "127.0.0.3")])
def test_only_a_trusted_proxy_names_the_caller(rf, settings, proxies, address):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = proxies
    request = rf.get("/", headers={"X-Forwarded-For": "127.0.0.2, 127.0.0.3"})

    assert client_address(request) == address
