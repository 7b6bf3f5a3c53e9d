"""Random damage to the text of a table."""

import re

CELLS = [
    *(
        "",
        " ",
        "0",
        "-1",
        "0.5",
        "1,5",
        "7",
        "007",
        "99",
        "1e308",
        "-1e308",
        "1e-320",
        "nan",
        "inf",
        "9" * 30,
    ),
    *("yes", "open", "-", "#", '"', "Total", "kW", "5 MW", "50 %", "²", "٣", "Ω", "0 1", "id", "type", "\0"),
    *("time", "hour", "period", "date", "year", "month", "minute", "end", "duration_h", "value", "unit"),
    *("24:00", "25:61", "31.02.2026", "1/2/26", "0001-01-01", "2200-12-31 24:00-14", "46190.5", "999999"),
]


def damaged(text, chance, most_faults=3):
    """The text with some cells, rows, columns or characters lost, repeated or replaced."""
    for _ in range(chance.randint(1, most_faults)):
        delimiter = (re.findall("[;,]", text) or ",")[0]
        rows = [line.split(delimiter) for line in text.split("\n")]
        row = chance.choice(rows[:-1] or rows)
        at = chance.randrange(len(row))
        match chance.randrange(10):
            case 0:
                rows.remove(row)
            case 1:
                rows.insert(chance.randrange(len(rows)), row)
            case 2:
                rows = [each[:at] + each[at + 1 :] for each in rows]
            case 3:
                cell = chance.choice(CELLS)
                rows[1:-1] = [[*each[:at], cell, *each[at + 1 :]] for each in rows[1:-1]]
            case 4:
                row[at] = chance.choice(chance.choice(rows))
            case 5:
                cut = chance.randint(0, len(row[at]))
                row[at] = row[at][:cut] + chance.choice("09:.-+/ T(;\t\r\n") + row[at][cut + 1 :]
            case 6:
                row[at] = row[at][: chance.randint(0, len(row[at]))]
            case _:
                row[at] = chance.choice(CELLS)
        text = "\n".join(map(delimiter.join, rows))
    return text
