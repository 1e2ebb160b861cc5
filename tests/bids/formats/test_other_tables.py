import pytest

from afrr.refusals import Unreadable
from afrr.uploads import Upload
from bids.formats.table_cri import read_cri_table
from bids.formats.table_supporting import read_supporting_table
from bids.rules.drafts import CriDraft
from tests.support.market import utc

ONE, TWO = "541000000000001012", "541000000000001029"
OPEN_DATA = "datetime;resolutioncode;zonename;cri_level_up;cap_up;cri_level_down;cap_down\n"
NINE, TEN = utc("2027-03-02T09:00"), utc("2027-03-02T10:00")


def test_supporting_points_add_up_per_quarter_hour_and_an_empty_cell_clears():
    text = f"dag;tijd;EAN\n2/3/2027;10:00-10:30;{TWO}\n2/3/2027;10:00;{ONE}\n2/3/2027;11:00;\n"
    drafts, errors = read_supporting_table(Upload(text.encode()))
    assert errors == []
    assert [(f"{draft.start:%H:%M}", draft.points) for draft in drafts] == [
        ("09:00", (ONE, TWO)),
        ("09:15", (TWO,)),
        ("10:00", ()),
    ]


def test_a_quarter_hour_with_an_unreadable_point_is_neither_cleared_nor_half_set():
    text = f"start;delivery_points\n2027-03-02T09:00Z;5,41E+17\n2027-03-02T09:00Z;{ONE}\n"
    drafts, errors = read_supporting_table(Upload(text.encode()))
    assert (drafts, [error.row for error in errors]) == ([], [2])


def test_cri_is_read_in_the_columns_of_the_open_data():
    text = f"{OPEN_DATA}2027-03-02T10:00:00+01:00;PT1H;Hainaut West;Medium;12.5;Low;\n"
    assert read_cri_table(Upload(text.encode())) == [
        CriDraft("Hainaut West", "up", NINE, TEN, "medium", 12.5, 0, 2),
        CriDraft("Hainaut West", "down", NINE, TEN, "low", None, 0, 2),
    ]


def test_cri_is_read_in_the_names_of_the_api():
    text = "zone,direction,start,end,level\nNorth,down,2027-03-02 10:00,11:00,hoog\n"
    drafts = read_cri_table(Upload(text.encode()))
    assert drafts == [CriDraft("North", "down", NINE, TEN, "high", None, 0, 2)]


@pytest.mark.parametrize("cells", [";North;High;;;", "PT1H;North;;5;;", "PT1H;North;Red;;;"])
def test_a_cri_row_that_is_not_whole_refuses_the_file(cells):
    with pytest.raises(Unreadable) as refusal:
        read_cri_table(Upload(f"{OPEN_DATA}2027-03-02T09:00Z;{cells}\n".encode()))
    assert [error.row for error in refusal.value.errors] == [2]
