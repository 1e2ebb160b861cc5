from django.core.files.uploadedfile import SimpleUploadedFile

from afrr.uploads import Upload
from bids.operations import uploads
from tests.access.cases import elia, own, scoped
from tests.access.cases_bids import GROUP
from tests.support.bids import DAY, TEN
from tests.support.documents import document, series

TABLE = f"start,group,direction,volume,price\n{TEN},{GROUP},up,7,1\n".encode()


def cases(world):
    world.need("bids")
    actor = world.owner_admin.as_actor()
    upload = Upload(TABLE, name=world.secret("plans-of-alder.csv"))
    staged = uploads.stage(actor=actor, upload=upload, group="")
    seen = uploads.fingerprint(uploads.preview(actor=actor, reading=uploads.read_staged(staged)))
    reserve_bid = document(series(group=GROUP), eic=world.owner.eic).encode()
    return [
        scoped("POST /api/v1/bids", TABLE, content_type="text/csv"),
        scoped("POST /api/v1/bids", reserve_bid, content_type="application/xml"),
        scoped(f"GET /api/v1/bids/export?day={DAY}"),
        scoped(f"GET /api/v1/bids/export?day={DAY}&as=xlsx&layout=wide"),
        scoped(f"GET /api/v1/bids/export?day={DAY}&as=xml"),
        scoped(f"GET /api/v1/bids/template?day={DAY}"),
        scoped(f"GET /api/v1/supporting-groups/export?day={DAY}"),
        elia(f"GET /api/v1/merit-order/export?start={TEN}&direction=up"),
        scoped("GET /upload"),
        scoped("POST /upload", {"file": SimpleUploadedFile("bids.csv", TABLE)}),
        own(f"GET /upload/{staged.pk}"),
        own(f"POST /upload/{staged.pk}", {"seen": seen}),
    ]
