from django.db import migrations

from companies.states import load_states


class Migration(migrations.Migration):
    dependencies = [("companies", "0001_initial")]
    operations = [migrations.RunPython(load_states, migrations.RunPython.noop)]
