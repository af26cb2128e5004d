from django.core.management import call_command
from django.db import migrations

from core.triggers import forbid_changes


def create_cache_table(apps: object, schema_editor: object) -> None:
    call_command("createcachetable", verbosity=0)


class Migration(migrations.Migration):
    dependencies = [("core", "0001_initial")]
    operations = [
        forbid_changes("core_event"),
        forbid_changes("core_storedfile"),
        migrations.RunPython(create_cache_table, migrations.RunPython.noop),
    ]
