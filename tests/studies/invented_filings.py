"""Seeded, invented filings in the full, abbreviated and micro formats, with every input that a published model reads."""

from random import Random

from helpers import write_consult, write_table
from nbb_reference import FULL, SMALL

# With these settings 2020 has bounds and sector medians of its own. 2021 borrows its bounds, and 2019 has none to borrow.
SETTINGS = {"minimum_population": 100, "minimum_peers": 12}
FILINGS_BY_YEAR = {2019: 30, 2020: 160, 2021: 30}
OUTPUT_GAPS = {2021: -1.5, 2022: 0.7}
# Each activity in NACE Rev. 2, with its Danish sector.
SECTORS = {
    "25620": "manufacturing", "10711": "manufacturing", "26200": "it_telecom", "62010": "it_telecom",
    "41201": "construction", "47110": "trade_hotels", "49410": "transport", "69201": "business_services", "86220": None,
}  # fmt: skip
HOLDING = "64200"
# Each rubric is a share of the total, of at most this size. Those that may also be negative are in SIGNED.
SHARES = {
    0.01: "6501 651 653 656 6560 6561 660 661 6620 6621 6630 6631 760 761 7620 7621 680 780 9072 9076 9125 9126 76A 66A",
    0.05: "65 650 631/4 635/8 67/77 9134 694 695 8079 8089 8289 8475 8485 8721 8831 740 32 33 37 42 430/8",
    0.2: "630 8279 9901 9903 9904 13 43 45 51/53 170/4 172/3 173 9061 9062",
    0.9: "62 100",
}
SIGNED = ("631/4", "635/8", "9901", "9903", "9904")
# The notes on investment. The full format splits each by kind of asset, which changes the last digit.
NOTES = "8029 8169 8365 8039 8179 8375 8229 8425 8239 8435 8099 8299 8495 8109 8309 8505 8545"
# Each of these is given to a few filings of 2020, to put them outside some models or to leave an input unknown.
ODDITIES = [
    {"form": "m04"}, {"nace": HOLDING}, {"nace": None}, {"age": None}, {"total": 30_000}, {"total": 5_000},
    {"total": -80_000}, {"nil": ["9901", "76A", "66A"]}, {"nil": ["17", "42/48"]}, {"nil": ["16", "17", "42/48", "492/3"]},
    {"nil": ["3", "32", "33", "37", "40/41", "490/1"]}, {"nil": ["62", "45"]},
]  # fmt: skip


def _accounts(random, total, full, nil):
    def share(largest, low=0):
        return round(total * random.uniform(low, 1) * largest)

    r = {code: share(0.2) for code in ("3", "40/41", "50/53", "54/58", "17")}
    r |= {code: share(0.03) for code in ("29", "490/1", "16", "492/3")} | {"42/48": share(1.1, 0.05)}
    for largest, codes in SHARES.items():
        r |= {code: share(largest, -0.6 * (code in SIGNED)) * (random.random() < 0.75) for code in codes.split()}
    r |= {code[:3] + random.choice("123") if full else code: share(0.04) for code in NOTES.split()}
    r |= {"9901": share(0.3, -0.6), "70": share(3, 0.3)}
    if random.random() < 0.35:
        # A company in trouble: little cash, much debt, dear credit and losses.
        r |= {"54/58": share(0.02), "50/53": 0, "51/53": 0, "694": 0, "695": 0, "42/48": share(1.6, 0.4)}
        r |= {"65": share(0.1), "650": share(0.1), "430/8": share(0.6), "43": share(0.6)}
        r |= {code: -share(0.6) for code in ("9901", "9903", "9904")}
    if full:
        r |= {"60": share(0.5), "61": share(0.3), "70/76A": r["70"] + r["76A"] + share(0.1)}
    else:
        r |= {"9900": share(1.2, 0.05), "60/61": share(0.8)}
        nil = nil + ["70", "60/61"] * (random.random() < 0.4)
    r |= dict.fromkeys(nil, 0)
    r["29/58"] = sum(r[code] for code in ("29", "3", "40/41", "50/53", "54/58", "490/1"))
    r["17/49"] = r["17"] + r["42/48"] + r["492/3"]
    r["10/15"] = total - r["16"] - r["17/49"]
    r |= {"20/58": total, "10/49": total, "21/28": total - r["29/58"], "14": r["10/15"] - r["100"] - r["13"]}
    r["9087"] = random.choice([0, 1.4, 1.5, 10.4, 10.5, 20.4, 20.5, 100.4, 100.5, 400])
    return {code: amount for code, amount in r.items() if amount}


def _filing(number, year, oddity):
    random = Random(number)
    case = {
        "company_id": f"C{number:03}",
        "year": year,
        "form": random.choice(FULL + SMALL),
        "total": round(10 ** random.uniform(4.8, 7.3)),
        "nil": [],
        "nace": random.choice(list(SECTORS)),
        "legal_form": random.choice(["NV", "BV", "CV"]),
        "age": random.choice([2, 5, 6, 11, 40]),
        "remark": random.choice([None, 0, 0, 1]),
        "output_gap": OUTPUT_GAPS.get(year + 1),
    } | oddity
    return case | {
        "full": case["form"] in FULL,
        "amounts": _accounts(random, case["total"], case["form"] in FULL, case["nil"]),
        "group_loans": random.choice([None, abs(case["total"]) // 20]),
        "market_value": random.choice([None, 1, 1, 1]) and random.randint(1, 2 * abs(case["total"])),
    }


def draw():
    years = [year for year, count in FILINGS_BY_YEAR.items() for _ in range(count)]
    plans = [(year, {}) for year in years] + [(2020, oddity) for oddity in ODDITIES * 2]
    return [_filing(number, *plan) for number, plan in enumerate(plans)]


def load(db, cases, folder):
    """As a user would: the bank's CSV file of each filing, then tables of what those files lack."""
    for case in cases:
        write_consult(
            folder / f"{case['company_id']}.csv",
            case["amounts"],
            Entity_number=case["company_id"],
            Reference_number=f"{case['year'] + 1}-00000{case['company_id'][1:]}",
            Accounting_period_start_date=f"{case['year']}-01-01",
            Accounting_period_end_date=f"{case['year']}-12-31",
            Model_code=case["form"],
            Legal_form=case["legal_form"],
        )
    db.api.load(folder, decimal=".")
    tables = {
        "companies": [
            {
                "company_id": c["company_id"],
                "nace": c["nace"],
                "founded_on": c["age"] and f"{c['year'] + 1 - c['age']}-06-01",
            }
            for c in cases
        ],
        "further": [
            {"company_id": c["company_id"], "year": c["year"], "auditor_remark": c["remark"]}
            | {"group_loans": c["group_loans"], "market_value_of_equity": c["market_value"]}
            for c in cases
        ],
        "gaps": [{"year": year, "output_gap": gap} for year, gap in OUTPUT_GAPS.items()],
    }
    db.api.load(*(write_table(folder / f"{name}.csv", rows) for name, rows in tables.items()))
