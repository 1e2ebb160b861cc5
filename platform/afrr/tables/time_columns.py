"""The columns that say when a row holds, with their headings in English, Dutch and French."""

from afrr.tables.headings import Column

TIME_COLUMNS = (
    Column(
        "start",
        *("datetime", "timestamp", "start time", "start datetime", "date and time", "from"),
        *("delivery start", "valid from", "period start"),
        *("begin", "van", "vanaf", "starttijd", "begintijd", "beginuur", "startuur"),
        *("datum tijd", "datum en tijd", "datum en uur"),
        *("début", "de", "heure de début", "heure début", "date heure", "date et heure"),
    ),
    Column(
        "day",
        *("date", "delivery day", "delivery date", "start date"),
        *("dag", "datum", "leveringsdag", "leveringsdatum", "startdatum", "begindatum"),
        *("jour", "date de livraison", "jour de livraison", "date de début"),
    ),
    Column("time", "period", "tijd", "tijdstip", "uur", "periode", "heure"),
    Column(
        "quarter_hour",
        *("qh", "quarter", "mtu", "isp", "kwartier", "kwartuur"),
        *("quart d'heure", "quart horaire", "quart"),
    ),
    Column(
        "end",
        *("end time", "end datetime", "delivery end", "period end", "until", "valid until"),
        *("valid to", "to", "till", "stop", "einde", "eind", "eindtijd", "einduur", "tot"),
        *("fin", "à", "jusqu'à", "heure de fin", "heure fin"),
    ),
    Column("hour", "hours"),
    Column("end_day", "end date", "einddatum", "date de fin"),
    Column("time_zone", "tz", "offset", "UTC offset", "tijdzone", "fuseau", "fuseau horaire"),
)
