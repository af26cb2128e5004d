"""Settings, URLs, the `rbcweb` command, serving and the demo."""
