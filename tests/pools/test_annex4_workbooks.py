import io
import json

import openpyxl

from afrr.models import Bsp
from afrr.tables import XLSX
from tests.pools.workbooks import sheets, xlsx
from tests.support.pools import approve, ean
from tests.support.shared import shared

DETAILS = {"zone": "North", "technical_facility": "Plant"}


def upload(api, content):
    return api.post("/pool-updates", content, content_type=XLSX)


def cells(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    return {sheet.title: list(sheet.iter_rows(values_only=True)) for sheet in book}


def test_the_sample_workbooks_are_approved_and_download_cell_for_cell(market):
    for entry in json.loads(shared("samples", "market.json").read_text()):
        code = market.elia.post("/bsps", entry["bsp"]).json()["code"]
        api = market.api(Bsp.objects.get(code=code))
        sample = shared("samples", f"Annex4_{code}_24022027.xlsx").read_bytes()
        sent = upload(api, sample).json()
        assert sent["remarks"] == []
        answer = market.elia.post(f"/pool-updates/{sent['id']}/approve", entry["approval"])
        assert answer.status_code == 200
        ours, theirs = cells(api.get("/pool/workbook").content), cells(sample)
        del ours["4.A"][3], theirs["4.A"][3]  # The day of the request.
        assert ours == theirs


def test_a_downloaded_pool_is_sent_again_as_unchanged(market, api):
    details = {ean(1): DETAILS, ean(2): DETAILS, ean(3): DETAILS | {"max_up": 2}}
    approve(market, upload(api, xlsx(sheets())), points=details)
    download = api.get("/pool/workbook")
    assert "Annex4_alder_01032027.xlsx" in download["Content-Disposition"]
    name = openpyxl.load_workbook(io.BytesIO(download.content))["4.B"]["A3"]
    assert (name.value, name.data_type) == ("=Turbine", "s")
    assert upload(api, download.content).json()["changes"] == {
        "added": [],
        "removed": [],
        "changed": [],
        "afrr_max_up": {"before": 65.5, "after": 65.5},
        "afrr_max_down": {"before": 4, "after": 4},
    }


def test_an_empty_pool_downloads_as_a_template_that_keeps_typed_eans_whole(api):
    content = api.get("/pool/workbook").content
    assert (
        openpyxl.load_workbook(io.BytesIO(content))["4.C"].column_dimensions["A"].number_format
        == "@"
    )
    assert upload(api, content).status_code == 201


def test_a_broken_rule_names_the_row_and_a_foreign_name_is_remarked_on(api):
    book = sheets()
    book["4.A"][1][1] = "Birch Example Energy"
    file = io.BytesIO(xlsx(book))
    sent = api.post("/pool-updates", {"file": file}, format="multipart")
    assert sent.json()["remarks"] == ["The workbook names another BSP: Birch Example Energy."]
    book["4.C"][2][7] = 7
    (error,) = upload(api, xlsx(book)).json()["errors"]
    assert (error["rule"], error["index"], error["row"]) == ("point-values", 1, 3)
