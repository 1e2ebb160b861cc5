"""The grid's readers of numbers and pasted text, called in the page with many cases each."""

from tests.browser.grid import Grid
from tests.support.bids import Desk

NUMBERS = {
    "85,50": "85.5",
    "85.50": "85.5",
    "1.234,50": "1234.5",
    "1,234.50": "1234.5",
    "1\N{NARROW NO-BREAK SPACE}234,5": "1234.5",
    "1'234.5": "1234.5",
    "−5": "-5",
    "(85.50)": "-85.5",
    "€ -85,50": "-85.5",
    "-€85.50": "-85.5",
    "0,125": "0.125",
    ",5": "0.5",
    "-0,00": "0",
    "85.5051": "85.5051",
    "1,234": None,
    "1.234": None,
    "1,2,3": None,
    "12 34": None,
    "1.23,4": None,
    "1e3": None,
    "50%": None,
    "5 kW": None,
    "--5": None,
    "(-5)": None,
    "#N/A": None,
    "02.03.2027": None,
    "9" * 20: None,
}
READ_NUMBERS = """async (texts) => {
    const { readNumber } = await import("/static/bids/grid/numbers.js");
    return texts.map((text) => readNumber(text).number ?? null);
}"""
READ_PASTED = """async (texts) => {
    const { readPasted } = await import("/static/bids/grid/paste/read.js");
    return texts.map((text) => {
        try {
            return readPasted(text, [20, 0]).changes.flatMap(([key, fields]) =>
                Object.entries(fields).map(([name, value]) =>
                    `${key} ${name}=${value.fault ? "?" : value}`));
        } catch (error) {
            return error.message;
        }
    });
}"""

# On 31 October, with the cursor on the battery's volume up in row 20.
READ = {
    "5\t1.000\n6\t2,5": [
        "20|up|battery volume=5",
        "20|up|battery price=1000.00",
        "21|up|battery volume=6",
        "21|up|battery price=2.50",
    ],
    "5\t1.000": ["20|up|battery volume=5", "20|up|battery price=?"],
    "n/a\t\n5c": [
        "20|up|battery volume=?",
        "20|up|battery price=",
        "21|up|battery volume=5",
        "21|up|battery contracted=true",
    ],
    "02:15\t1\n02:15\t2": ["9|up|battery volume=1", "13|up|battery volume=2"],
    "time\tup MW\t\n\t\t\n00:15\t1\t\n\n": ["1|up|battery volume=1"],
    "31/10/2027 02:15 CET\t2": ["13|up|battery volume=2"],
    "2027-10-31T02:15:00+02:00;2": ["9|up|battery volume=2"],
    "\tchiller\t\ntime\tdown €/MWh\tup MW\n1:00 PM\t3\t4": [
        "56|down|chiller price=3.00",
        "56|up|chiller volume=4",
    ],
    "day\tquarter_hour\ttime\tchiller up volume (MW)\tchiller up contracted\n"
    "2027-10-31\t1\t00:00\t4\tyes": ["0|up|chiller volume=4", "0|up|chiller contracted=true"],
    "day,quarter_hour,group,direction,volume,price\n2027-10-31,100,chiller,down,4,-1.5": [
        "99|down|chiller volume=4",
        "99|down|chiller price=-1.50",
    ],
}
REFUSED = {
    "1\t2\n" * 96: "96 rows, and this day has 100",
    "1\n" * 81: "past the end of the day",
    "\t".join("1" * 9): "past the last bid group",
    "02:15\t1": "comes twice",
    "10:07\t1": "no quarter-hour that starts at",
    "23:45\t1\n00:00\t1": "out of order",
    "30/10/2027\t10:00\t1": "the grid shows 2027-10-31",
    "battery up MW\tboiler up MW\n1\t2": "names none of your bid groups",
    "up MW\tup price": "only headings",
    "up MW\tup MW\n1\t2": "the same one",
    "time;group;direction;volume\n10:00;boiler;up;1": "Line 2: You have no bid group",
    "time;group;direction;volume;end\n10:00;battery;up;1;11:00": "no place for the column",
}


def test_pasted_text_is_read_exactly_or_refused_with_the_reason(market, visit):
    grid = Grid.open(visit, market.user(Desk(market).bsp), "day=2027-10-31")

    def read(script, texts):
        return dict(zip(texts, grid.tab.evaluate(script, list(texts)), strict=True))

    assert read(READ_NUMBERS, NUMBERS) == NUMBERS
    assert read(READ_PASTED, READ) == READ
    for text, answer in read(READ_PASTED, REFUSED).items():
        assert REFUSED[text] in answer

    grid.paste("1\t2\n" * 96)
    grid.says("Nothing was pasted")
    assert grid.texts(0) == [""] * 8
    grid.paste("".join(f"{number}\t7\t1,5\n" for number in range(1, 101)))
    pasted = ["7", "1.50", *[""] * 6]
    assert grid.texts(0) == grid.texts(99) == pasted
