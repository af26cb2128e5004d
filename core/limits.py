"""A rate limit that holds across every process of the site."""

import hashlib
import math
import time

from django.db import connection, models
from django.http import HttpRequest

from core.errors import TooManyRequests
from core.periodic import every_minute

WINDOW_SECONDS = 60


class RateWindow(models.Model):
    key = models.CharField(max_length=64, primary_key=True)
    ends = models.BigIntegerField()
    hits = models.PositiveIntegerField()

    def __str__(self) -> str:
        return self.key


def limit_rate(key: str, *, limit: int) -> None:
    """Count one use of `key`, raising TooManyRequests past `limit` uses in the current window.

    Call it outside a transaction, or a rollback would undo the count.
    """
    now = time.time()
    ends = (int(now) // WINDOW_SECONDS + 1) * WINDOW_SECONDS
    window = hashlib.sha256(f"{ends}:{key}".encode()).hexdigest()
    with connection.cursor() as cursor:
        # One statement, because the cache's read-then-write would lose concurrent hits.
        cursor.execute(
            'INSERT INTO core_ratewindow ("key", ends, hits) VALUES (%s, %s, 1) '
            'ON CONFLICT ("key") DO UPDATE SET hits = core_ratewindow.hits + 1 RETURNING hits',
            [window, ends],
        )
        [(hits,)] = cursor.fetchall()
    if hits > limit:
        raise TooManyRequests(math.ceil(ends - now))


def client_address(request: HttpRequest) -> str:
    """The caller's address, as the sign-in limits see it: past trusted proxies only."""
    from allauth.account.adapter import get_adapter

    return get_adapter(request).get_client_ip(request)


@every_minute
def forget_ended_windows() -> None:
    RateWindow.objects.filter(ends__lt=time.time()).delete()
