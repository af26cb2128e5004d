"""Signing in as a person would."""

import base64
import hmac
import re
import struct
import time

from allauth.mfa.totp.internal.auth import TOTP

from tests.support.people import PASSWORD

KEY = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"


def sign_in(client, person, password=PASSWORD, **extra):
    return client.post("/account/sign-in/", {"login": person.email, "password": password}, **extra)


def is_signed_in(client):
    return client.get("/account/").status_code == 200


def give_two_factor(person):
    TOTP.activate(person, KEY)


def code_for(key=KEY):
    """What an authenticator app shows now (RFC 6238)."""
    digest = hmac.digest(base64.b32decode(key), struct.pack(">Q", int(time.time()) // 30), "sha1")
    (number,) = struct.unpack_from(">I", digest, digest[-1] & 15)
    return f"{(number & 0x7FFFFFFF) % 10**6:06}"


def path_in(text):
    """The path of the first link to this site in a message or on a page."""
    return re.search(r"http://127\.0\.0\.1:8000(/[^\s<]+)", text)[1]
