import json

import pytest

from rbccalc.catloss.narratives import changes, program_narrative, terms_for
from rbccalc.catloss.tower import Treaty
from rbccalc.catloss.tower_file import load_tower, read_tower
from rbccalc.errors import InputError
from tests.support.model_output import layer, table, tower

QUOTA = {"name": "Affiliate", "kind": "quota_share", "share": 0.2, "zero_charge_share": 1}
LAYER = layer(50_000_000, 100_000_000, name="Layer 1", inuring=2, share=0.95, reinstatements=1)


def test_defaults():
    assert tower(layer(5, 10)).treaties == (
        Treaty("Treaty 1", "excess", 1, 1, 0, 5, 10, None, 0, None),
    )


def test_a_tower_survives_its_own_document():
    program = tower(QUOTA, LAYER | {"share": 0.333333, "perils": ["hurricane"]})
    assert load_tower(json.dumps(program.document()).encode(), "tower.json") == program


def test_a_treaty_list_reads_as_people_keep_it():
    listed = table(
        "Treaty,Type,Inuring order,Retention,Limit,Placed,Reinstatements,Zero charge,Perils",
        "Affiliate,Quota share,1,,,20%,,100%,all",
        'Layer 1,Cat XL,2,$50m,"100,000,000",95%,1,,Hurricane; EQ',
    )
    expected = tower(QUOTA, LAYER | {"perils": ["earthquake", "hurricane"]})
    assert load_tower(listed, "treaties.csv") == expected


def test_remarks_are_passed_over_but_a_quota_shares_blank_share_is_not_taken_as_all():
    assert load_tower(table("kind,share,Remarks", "QS,20%,New"), "a.csv").treaties[0].share == 0.2
    with pytest.raises(InputError, match="row 2, column share: A quota share needs"):
        load_tower(table("kind,share,Remarks", "QS,,New"), "a.csv")


def test_a_column_that_is_not_understood_is_not_ignored():
    with pytest.raises(InputError, match=r"not terms of a treaty: .Signed line"):
        load_tower(table("kind,attachment,limit,Signed line", "excess,1,2,50%"), "treaties.csv")


@pytest.mark.parametrize(
    "treaties",
    [
        [layer(50, 100), layer(100, 100), layer(0, 50), layer(120, 80)],
        [QUOTA | {"share": 0.6}, QUOTA | {"share": 0.6}],
        [QUOTA, layer(10, 1000)],
        [layer(50, 100), layer(100, 100) | {"kind": "aggregate"}],
    ],
)
def test_treaties_that_would_overpay_some_event_are_refused(treaties):
    with pytest.raises(InputError, match="could recover more than the loss"):
        tower(*treaties)


def test_treaties_for_different_perils_may_overlap():
    program = tower(layer(0, 100, perils=["hurricane"]), layer(0, 100, perils=["earthquake"]))
    assert len(program.for_peril("hurricane").treaties) == 1
    assert not program.for_peril("wildfire").treaties


@pytest.mark.parametrize(
    ("treaty", "cause"),
    [
        (layer(5, 10, share=95), "not a share from 0 to 1"),
        (layer(-5, 10), "attachment: This cannot be negative"),
        (layer(5, 0), "more than zero"),
        (layer(5, None), "limit: This is needed"),
        (layer(5, 10, reinstatments=1), "reinstatments: A treaty of kind excess has only"),
        (layer(5, 10, reinstatements=1.5), "not a whole number"),
        (layer(5, 10, perils=["flood"]), "Name one or more of"),
        ({"kind": "swap"}, "is not one of"),
    ],
)
def test_bad_terms_are_named(treaty, cause):
    with pytest.raises(InputError, match=cause):
        tower(treaty)


def test_a_document_of_another_shape_is_refused():
    with pytest.raises(InputError, match="A tower is written"):
        read_tower([QUOTA])


def test_the_program_is_described_peril_by_peril():
    text = program_narrative(tower(QUOTA | {"perils": "eq,hu"}, LAYER | {"perils": "eq,hu"}))
    assert text.splitlines() == [
        "For earthquake and hurricane, the program is:",
        "- Affiliate (step 1): 20% quota share, 100% with US affiliates or mandatory pools.",
        "- Layer 1 (step 2): 95% of $100m xs $50m per occurrence, 1 reinstatement.",
        "Each step applies to the loss that the steps before it leave.",
        "Per-occurrence cover attaches at $50m and is exhausted at $150m of the loss that it "
        "applies to.",
        "",
        "No catastrophe treaty covers wildfire and convective storm.",
    ]


def test_changes_name_what_moved():
    top = layer("200m", "50m", name="Top", inuring=2, perils="hurricane")
    assert changes(tower(QUOTA, LAYER), tower(LAYER | {"attachment": "60m"}, top)) == [
        "Layer 1: attachment went from $50m to $60m.",
        "Top was added for hurricane: $50m xs $200m per occurrence, unlimited reinstatements.",
        "Affiliate was dropped: 20% quota share, 100% with US affiliates or mandatory pools.",
    ]


def test_a_new_name_is_no_change_but_a_new_inuring_order_is():
    program, renamed = tower(QUOTA, LAYER), tower(LAYER | {"name": "First"}, QUOTA)
    assert changes(program, renamed) == []
    assert terms_for(program, "storm") == terms_for(renamed, "storm")
    assert terms_for(program, "storm") != terms_for(tower(QUOTA | {"inuring": 3}, LAYER), "storm")
