import pytest

from afrr.templatetags.names import differences
from afrr.templatetags.units import spelt_days


@pytest.mark.parametrize(
    ("sentence", "shown"),
    [
        ("Decide by 2027-03-02.", "Decide by Tue 2 Mar 2027."),
        ("From 2027-03-02, to 2027-03-03", "From Tue 2 Mar 2027, to Wed 3 Mar 2027"),
    ],
)
def test_a_day_in_a_message_is_spelt_as_elsewhere_on_the_page(sentence, shown):
    assert spelt_days(sentence) == shown


@pytest.mark.parametrize(
    "sentence", ["Saved 2027-03-02.csv", "Group a-2027-03-02", "By 2027-02-30."]
)
def test_a_name_or_an_impossible_day_stays_as_it_was_written(sentence):
    assert spelt_days(sentence) == sentence


def test_the_audit_trail_shows_brussels_time_and_no_json():
    after = {"start": "2027-03-02T09:00:00Z", "sha256": "", "awards": [{"cctu": 1, "volume": 5}]}
    assert differences(None, after) == [
        ("start", "", "Tue 2 Mar 2027 10:00:00"),
        ("awards", "", "cctu 1, volume 5"),
    ]
