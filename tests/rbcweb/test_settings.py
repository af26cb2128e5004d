import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from rbcweb.settings_secret import kept_secret_key


def python(tmp_path, *words, **variables):
    env = {"PATH": os.environ["PATH"], "RBC_DATA_DIR": str(tmp_path), **variables}
    return subprocess.run([sys.executable, *words], env=env, capture_output=True, text=True)


def test_a_site_on_https_passes_the_deployment_checks(tmp_path):
    words = ("manage.py", "check", "--deploy", "--fail-level", "WARNING")
    done = python(tmp_path, *words, RBC_SITE_URL="https://rbc.example.gov")

    assert "no issues (0 silenced)" in done.stdout, done.stderr


def test_the_demo_ignores_a_real_sites_settings(tmp_path):
    show = (
        "from rbcweb.settings import *;"
        "print(DATABASES['default']['NAME'], ALLOWED_HOSTS[0], MAIL_IS_SET_UP, SECRET_KEY == 'k')"
    )
    done = python(
        tmp_path,
        "-c",
        show,
        RBC_DEMO="1",
        SECRET_KEY="k",
        DATABASE_URL="postgresql://localhost/real",
        EMAIL_URL="smtp://localhost",
        RBC_SITE_URL="https://rbc.example.gov",
    )

    assert done.stdout == f"{tmp_path}/demo/rbcweb.sqlite3 127.0.0.1 False False\n"


def test_a_bad_setting_is_named(tmp_path):
    done = python(tmp_path, "-m", "rbcweb", "setup", "a@example.com", RBC_IDLE_MINUTES="soon")

    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "RBC_IDLE_MINUTES" in done.stderr


def test_processes_that_start_together_agree_on_one_private_key(tmp_path):
    with ThreadPoolExecutor(4) as pool:
        [key] = set(pool.map(kept_secret_key, [tmp_path] * 4))

    assert len(key) > 50
    assert (tmp_path / "secret_key").stat().st_mode & 0o777 == 0o600
