import pytest

from rbccalc.errors import InputError
from rbccalc.mortality.table_uses import FAMILIES
from rbccalc.mortality.tables import Tables, published_path
from tests.support.mortality import needs_studies, xtbml

FLAT = xtbml({20: 0.01, 90: 0.01})


def own(use, content):
    return Tables({use: ("own.xml", content)})[use]


@needs_studies
@pytest.mark.parametrize("family", ["experience", "term-reserve"])
def test_each_published_table_is_the_one_that_its_use_names(family):
    classes = {
        "super-preferred": "nonsmoker super preferred",
        "preferred": "nonsmoker preferred",
        "residual": "nonsmoker residual",
        "preferred-smoker": " smoker preferred",
        "residual-smoker": " smoker residual",
    }
    for key in FAMILIES[family].soa_ids:
        sex, risk_class = key.split(".")
        title = Tables()[f"{family}.{key}"].title.lower().replace(" standard", "")
        assert f"{classes[risk_class]} {sex} anb" in title
        assert ("unloaded" in title) == (family == "experience")


@needs_studies
def test_a_published_file_brought_as_your_own_gives_the_same_rates():
    brought = own("experience", published_path(3343).read_bytes())
    assert (brought.rates == Tables()["experience.male.residual"].rates).all()


def test_select_rates_then_ultimate_with_gaps_filled_in_logarithms():
    table = own("experience", xtbml({40: 0.001, 44: 0.016}, select={40: {1: 0.0002, 2: 0.0005}}))
    assert table.rates[40, :6] == pytest.approx([0.0002, 0.0005, 0.004, 0.008, 0.016, 0.016])


def test_lapses_start_with_the_first_policy_year():
    table = own("lapse", xtbml({1: 0.2, 2: 0.1}, axis="Duration"))
    assert table.rates[35, :3].tolist() == [0.2, 0.1, 0.1]


def test_the_narrowest_use_wins():
    tables = Tables({"group": ("a", FLAT), "group.male": ("b", xtbml({20: 0.5}))})
    rates = [tables[f"group.{sex}"].rates[30, 0] for sex in ("male", "female")]
    assert rates == pytest.approx([0.5, 0.01])


@pytest.mark.parametrize(
    "content",
    [
        b"\xef\xbb\xbf" + FLAT,
        FLAT.decode().encode("utf-16"),
        FLAT.replace(b"<XTbML>", b'\n<XTbML xmlns="urn:tables">'),
    ],
)
def test_files_as_people_save_them(content):
    assert own("group", content).rates[50, 0] == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("use", "content", "message"),
    [
        ("group", b"age,q\n20,0.01", "not well-formed XML"),
        ("group", b"", "not well-formed XML"),
        ("group", b"<html/>", "not <XTbML>"),
        ("group", b'<!DOCTYPE x [<!ENTITY a "b">]>' + FLAT, "document type"),
        ("group", xtbml({20: 1.5}), "rate at age 20 is 1.5"),
        ("group", xtbml({20: "NaN"}), "'NaN' is not a number"),
        ("group", FLAT.replace(b'"90"', b'"20"'), "two rates at 20"),
        ("group", xtbml({20: 0.01}, content="Projection Scale"), "kind 'Projection Scale'"),
        ("improvement", FLAT, "kind 'Insured Lives Mortality'"),
        ("lapse", FLAT, "no table of rates by duration"),
        ("groups", FLAT, "No table is used as 'groups'"),
    ],
)
def test_unusable_tables_are_refused(use, content, message):
    with pytest.raises(InputError, match=message):
        own(use, content)
