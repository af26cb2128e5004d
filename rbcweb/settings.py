"""Settings, all from the environment. docs/running.md lists the variables."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

import environ

from rbccalc.errors import InputError
from rbcweb.settings_secret import kept_secret_key

env = environ.Env()

DEMO = env.bool("RBC_DEMO", default=False)
DEBUG = False

_package = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a clone has them beside it.
ASSETS_DIR = _package if (_package / "templates").is_dir() else _package.parent

DATA_DIR = Path(env.str("RBC_DATA_DIR", default="") or "data").expanduser().resolve()
if DEMO:
    DATA_DIR /= "demo"
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)


def _real_site_only(name: str) -> str:
    """The demo ignores whatever could connect it to a real site."""
    return "" if DEMO else env.str(name, default="")


def _number(name: str, default: int, least: int) -> int:
    text = env.str(name, default="").strip() or str(default)
    if not (text.isascii() and text.isdigit() and least <= int(text) <= 100_000):
        raise InputError(f"{name} must be a whole number from {least} to 100,000.")
    return int(text)


SECRET_KEY = _real_site_only("SECRET_KEY") or kept_secret_key(DATA_DIR)

# Address

_LOOPBACK = ["127.0.0.1", "localhost", "[::1]"]
SITE_URL = (env.str("RBC_SITE_URL", default="") or "http://127.0.0.1:8000").rstrip("/")
_site = urlsplit(SITE_URL)
if _site.scheme not in ("http", "https") or not _site.hostname or _site.path:
    raise InputError("RBC_SITE_URL must be an address with no path, like https://rbc.example.gov.")
_host = f"[{_site.hostname}]" if ":" in _site.hostname else _site.hostname
if DEMO and (_host not in _LOOPBACK or _site.scheme != "http"):
    SITE_URL, _host = "http://127.0.0.1:8000", "127.0.0.1"
_https = SITE_URL.startswith("https:")

ALLOWED_HOSTS = _LOOPBACK if _host in _LOOPBACK else [_host]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
CSRF_FAILURE_VIEW = "core.error_pages.csrf_failure"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _https
if _https:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
ALLAUTH_TRUSTED_PROXY_COUNT = _number("RBC_PROXY_COUNT", default=1 if _https else 0, least=0)
if DEMO:
    # Browsers share cookies between ports, so a demo beside a local site needs its own names.
    SESSION_COOKIE_NAME = "demo_sessionid"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}

# Application

INSTALLED_APPS = [
    "core",
    "companies",
    "filings",
    "filings.transfer",
    "filings.modelling",
    "filings.packet",
    "filings.capital",
    "filings.review",
    "attestations",
    "studies",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "crispy_forms",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
]
MIDDLEWARE = [
    "rbcweb.serving.health.health_check",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "companies.middleware.AccessMiddleware",
    "core.error_pages.ErrorMiddleware",
]
ROOT_URLCONF = "rbcweb.urls"
WSGI_APPLICATION = "rbcweb.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "core.templatetags.figures",
                "crispy_forms.templatetags.crispy_forms_filters",
                "django.templatetags.static",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "companies.navigation.site_context",
            ],
        },
    }
]
# A message can quote a figure, so it is kept on the server rather than in a cookie.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
CRISPY_TEMPLATE_PACK = "core/forms"
CRISPY_ALLOWED_TEMPLATE_PACKS = [CRISPY_TEMPLATE_PACK]
CRISPY_FAIL_SILENTLY = False

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-us"
USE_I18N = False
USE_TZ = True
TIME_ZONE = env.str("RBC_TIME_ZONE", default="") or "America/New_York"
try:
    ZoneInfo(TIME_ZONE)
except (KeyError, ValueError, OSError):
    raise InputError("RBC_TIME_ZONE must name a time zone, like America/Chicago.") from None

DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
# The API takes a filing file, of up to 5 MB, as the body of a request.
DATA_UPLOAD_MAX_MEMORY_SIZE = 5 * 1024 * 1024

# Data

DATABASES: dict[str, dict[str, Any]]
if _database_url := _real_site_only("DATABASE_URL"):
    if not _database_url.startswith(("postgres://", "postgresql://")):
        raise InputError("DATABASE_URL must start with postgresql://. Unset it to use SQLite.")
    DATABASES = {"default": env.db_url_config(_database_url)}
    DATABASES["default"].update(CONN_MAX_AGE=600, CONN_HEALTH_CHECKS=True)
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "rbcweb.sqlite3",
            "CONN_MAX_AGE": 600,
            "OPTIONS": {
                # Taking the write lock at BEGIN makes writers queue instead of failing.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; "
                "PRAGMA recursive_triggers=ON",
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "core_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

STORAGES: dict[str, dict[str, Any]] = {
    "default": {
        "BACKEND": "core.storage.DurableFolderStorage",
        "OPTIONS": {"location": DATA_DIR / "files"},
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _bucket := _real_site_only("RBC_S3_BUCKET"):
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": _bucket,
            "location": env.str("RBC_S3_PREFIX", default=""),
            "endpoint_url": env.str("RBC_S3_ENDPOINT_URL", default="") or None,
            "max_memory_size": 8 * 1024 * 1024,
        },
    }

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend", "QUEUES": ["default", "long"]}}
# A running job that has been silent for this long has lost its worker.
JOB_SILENCE_SECONDS = env.float("RBC_JOB_SILENCE_SECONDS", default=90)

# Mail

if _email_url := _real_site_only("EMAIL_URL"):
    if urlsplit(_email_url).scheme not in env.EMAIL_SCHEMES:
        raise InputError("EMAIL_URL must look like smtp+tls://user:password@mail.example.gov:587.")
    globals().update(env.email_url_config(_email_url))
else:
    EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
MAIL_IS_SET_UP = bool(_email_url)
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.str("RBC_MAIL_FROM", default="") or f"no-reply@{_host}"

# Signing in

AUTH_USER_MODEL = "companies.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
PASSWORD_RESET_TIMEOUT = 2 * 3600
# The idle time-out: the server forgets a session this long after it was last renewed.
SESSION_COOKIE_AGE = 60 * _number("RBC_IDLE_MINUTES", default=30, least=2)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True

ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*", "password2*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_ADAPTER = "companies.signin.adapters.AccountAdapter"
ACCOUNT_LOGOUT_REDIRECT_URL = LOGIN_URL
MFA_ADAPTER = "companies.signin.adapters.TwoFactorAdapter"
MFA_TOTP_ISSUER = "RBC filings"
MFA_TOTP_TOLERANCE = 1
MFA_RECOVERY_CODES_SHOW_ONCE = True
# An address is vouched for by its invitation, so allauth never verifies one.
MFA_ALLOW_UNVERIFIED_EMAIL = True

# Logs

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "discreet": {
            "class": "core.logs.DiscreetFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # These quote the text and styles of the document being printed.
        "weasyprint": {"level": "CRITICAL"},
        "fontTools": {"level": "CRITICAL"},
    },
}
