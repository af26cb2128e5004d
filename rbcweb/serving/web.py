"""The site under gunicorn."""

from importlib import import_module

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from gunicorn.app.base import BaseApplication
from gunicorn.config import Config
from gunicorn.glogging import Logger

from rbcweb.serving.supervisor import SECONDS_TO_STOP

THREADS = 8


class SiteLogger(Logger):
    """Send gunicorn's messages through the site's formatter, which keeps secrets out."""

    def setup(self, cfg: Config) -> None:
        self.error_log.propagate = True


class WebServer(BaseApplication):
    def __init__(self, descriptor: int, processes: int) -> None:
        self.options = {
            "bind": f"fd://{descriptor}",
            "workers": processes,
            "worker_class": "gthread",
            "threads": THREADS,
            "timeout": 120,
            "graceful_timeout": SECONDS_TO_STOP - 2,
            "preload_app": True,
            "logger_class": SiteLogger,
            "control_socket_disable": True,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            # Older releases of gunicorn have no control socket.
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        from rbcweb.wsgi import application

        # Loaded before the fork, so that no first request pays for it.
        import_module(settings.ROOT_URLCONF)
        connections.close_all()
        return application
