"""Settings for the test suite: throwaway data, cheap passwords, tasks run on the spot."""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="rbcweb-test-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith(("RBC_", "EMAIL_URL"))]:
    del os.environ[_name]
os.environ["RBC_DATA_DIR"] = _scratch

from rbcweb.settings import *  # noqa: E402, F403
from rbcweb.settings import DATA_DIR, DATABASES, TASKS  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file rather than memory, so that threads and the live server get their own connections.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TASKS["default"]["BACKEND"] = "django_tasks.backends.immediate.ImmediateBackend"
JOB_SILENCE_SECONDS = 3600
MAIL_IS_SET_UP = True
WHITENOISE_AUTOREFRESH = True
