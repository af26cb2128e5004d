import re

import pytest
from django import forms
from django.template import Context, Template


class Example(forms.Form):
    name = forms.CharField(help_text="As <b>filed</b>.")
    kind = forms.ChoiceField(choices={"a": "<i>A", "b": "B"}, widget=forms.RadioSelect)
    agreed = forms.BooleanField()
    file = forms.FileField(required=False)


def render(source, **context):
    return Template(source).render(Context(context))


def test_a_form_ties_each_field_to_its_label_hint_and_error():
    page = render("{{ form|crispy }}", form=Example({"kind": "<script>"}))

    ids = set(re.findall(r' id="(\w+)"', page))
    pointed_at = " ".join(re.findall(r'(?:for=|describedby=|href=)"#?([^"]+)"', page)).split()
    assert {"id_name_helptext", "id_kind_error", "id_file"} <= set(pointed_at) <= ids
    assert not re.search("<(b|i|script)>", page)


@pytest.mark.parametrize(
    ("value", "expected"),
    [(1234567.5, "1,234,568"), (-0.4, "0"), (None, "unknown"), (float("nan"), "unknown")],
)
def test_amounts(value, expected):
    assert render("{{ value|amount }}", value=value) == expected


def test_percentages_round_half_up():
    assert render("{{ value|percent }}", value=0.1225) == "12.3%"
