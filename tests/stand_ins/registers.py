"""How each register answers. Pages are short, as a server may make them."""

import base64
import gzip
import io
import json
import re
import uuid
import zipfile
from dataclasses import dataclass

import abroad
from helpers import FAULTS

from stand_ins.server import Reply, StandIn, with_etag

KEYS = {
    "FINHEALTH_BE_KEY": "invented-belgian-key",
    "FINHEALTH_GB_KEY": "invented-british-key",
    "FINHEALTH_CONTACT": "Example Ltd risk@example.com",
}
PAGE = 2
NOT_FOUND = Reply(status=404)


@dataclass
class Deposit:
    number: int
    company: str
    year: int
    assets: int
    filed_on: str
    is_correction: bool
    # None for one that is only a PDF.
    content: bytes | None


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(zipfile.ZipInfo(name), file)
    return content.getvalue()


def in_year(text, year):
    return text.replace("2023-01-01T", "NEXT").replace("2022-", f"{year}-").replace("NEXT", f"{year + 1}-01-01T")


class Register(StandIn):
    """Two companies, by our id, are `first` and `second`."""

    def __init__(self):
        super().__init__()
        self.deposits, self.companies = [], {}

    def add(self, year, assets=100000, company=None, *, correction=False, pdf=False, about=None, content=None, on=None):
        """It is filed on 30 June of the next year, and a correction on 30 September. `about` is its own id."""
        company = company or self.first
        self.companies.setdefault(company, {})
        filed_on = on or f"{year + 1}-{'09' if correction else '06'}-30"
        deposit = Deposit(len(self.deposits) + 1, company, year, assets, filed_on, correction, content)
        if not pdf and not content:
            deposit.content = self.document(deposit, about or company).encode()
        self.deposits.append(deposit)
        return deposit

    def of(self, company):
        """The newest first."""
        own = [each for each in self.deposits if each.company == company]
        return sorted(own, key=lambda each: each.filed_on, reverse=True)

    def data(self, number):
        content = self.deposits[int(number) - 1].content
        return Reply(content, is_data=True) if content else NOT_FOUND

    def archive(self, day):
        return zipped({f"{each.number}.xml": each.content for each in self.deposits if each.filed_on == day})


class Belgium(Register):
    code, first, second = "BE", "0999001119", "0999002208"
    routes = (
        (r"/authentic/legalEntity/(\d{10})/references", "references"),
        (r"/authentic/deposit/\d{4}-(\d{8})/accountingData", "accounts"),
        (r"/extracts/batch/([-\d]{10})/accountingData", "day"),
    )
    key = KEYS["FINHEALTH_BE_KEY"]

    def document(self, deposit, company):
        text = (FAULTS / "files/xbrl_correction/2024-original.xbrl").read_text()
        scaled = re.sub(r"(?<=>)\d+(?=</met:am)", lambda amount: str(int(amount[0]) * deposit.assets // 400000), text)
        return scaled.replace(self.first, company).replace("2024-", f"{deposit.year}-")

    def refusal(self, request):
        uuid.UUID(request.headers["X-Request-Id"])
        given = request.headers["NBB-CBSO-Subscription-Key"]
        return Reply({"message": f"Access denied to {given}"}, 401) if given != self.key else None

    def references(self, request, company):
        if company not in self.companies:
            return NOT_FOUND
        return Reply([
            {
                "ReferenceNumber": f"{each.filed_on[:4]}-{each.number:08}",
                "DepositDate": each.filed_on,
                "ExerciseDates": {"startDate": f"{each.year}-01-01", "endDate": f"{each.year}-12-31"},
                "ModelType": getattr(each, "model", "m87-f"),
                "DepositType": "Correction" if each.is_correction else "Initial",
            }
            for each in self.of(company)
        ])  # fmt: skip

    def accounts(self, request, number):
        return self.data(number) if request.headers["Accept"] == "application/x.xbrl" else Reply("%PDF-1.4")

    def day(self, request, day):
        return (
            Reply(self.archive(day), is_data=True)
            if request.headers["Accept"] == "application/x.zip+xbrl"
            else NOT_FOUND
        )


class CompaniesHouse(Register):
    """Each company in `companies` has more for its profile, and perhaps its insolvency `cases`."""

    code, first, second = "GB", "GB01234567", "GBSC012345"
    routes = (
        (r"/company/(\w{8})", "profile"),
        (r"/company/(\w{8})/insolvency", "insolvency"),
        (r"/company/(\w{8})/filing-history", "history"),
        (r"/document/doc-(\d+)", "metadata"),
        (r"/document/doc-(\d+)/content", "redirect"),
        (r"/document-api-images-live\.ch\.gov\.uk/docs/(\d+)", "storage"),
        (r"/Accounts_Bulk_Data-([-\d]{10})\.zip", "day"),
    )

    def document(self, deposit, company):
        shares = {
            "FixedAssets": 4,
            "CurrentAssets": 6,
            "Equity": 3,
            "Creditors WithinOneYear": 5,
            "Creditors AfterOneYear": 2,
        }
        facts = [
            abroad.fact(name.split()[0], deposit.assets * share // 10, abroad.END, *name.split()[1:])
            for name, share in shares.items()
        ]
        return in_year(abroad.inline(facts, entity=("http://www.companieshouse.gov.uk/", company[2:])), deposit.year)

    def refusal(self, request):
        given = request.headers["Authorization"]
        if not request.path.startswith(("/company/", "/document/")):
            # S3 refuses a signed address that comes with other credentials.
            return given and Reply(status=400)
        is_right = given == "Basic " + base64.b64encode(f"{KEYS['FINHEALTH_GB_KEY']}:".encode()).decode()
        return None if is_right else Reply({"error": f"Invalid Authorization {given}"}, 401)

    def profile(self, request, number):
        profile = {
            "company_number": number, "company_name": "KETTLE LTD", "company_status": "active",
            "date_of_creation": "2001-02-03", "sic_codes": ["47910"],
        }  # fmt: skip
        return Reply(profile | self.companies[f"GB{number}"]) if f"GB{number}" in self.companies else NOT_FOUND

    def insolvency(self, request, number):
        cases = self.companies[f"GB{number}"].get("cases")
        return Reply({"cases": cases}) if cases else NOT_FOUND

    def history(self, request, number):
        if f"GB{number}" not in self.companies:
            return NOT_FOUND
        items = [
            {
                "transaction_id": f"MzA{each.number}",
                "type": "AAMD" if each.is_correction else "AA",
                "date": each.filed_on,
                "links": {"document_metadata": f"https://frontend-doc-api.company-information.service.gov.uk/document/doc-{each.number}"},
            }
            for each in self.of(f"GB{number}")
        ]  # fmt: skip
        items += [{"transaction_id": "notice", "type": "AA01", "date": "2030-01-01", "links": {}}] * bool(items)
        start = int(request.query.get("start_index", 0))
        return Reply({"items": items[start : start + PAGE], "total_count": len(items), "start_index": start})

    def metadata(self, request, number):
        formats = ["application/pdf"] + ["application/xhtml+xml"] * bool(self.deposits[int(number) - 1].content)
        return Reply({"resources": {name: {"content_length": 1} for name in formats}})

    def redirect(self, request, number):
        if request.headers["Accept"] != "application/xhtml+xml":
            return Reply(status=406)
        signed = (
            f"https://s3.eu-west-2.amazonaws.com/document-api-images-live.ch.gov.uk/docs/{number}?X-Amz-Signature=a%2Fb"
        )
        return Reply(status=302, headers={"Location": signed})

    def storage(self, request, number):
        return self.data(number) if request.target.endswith("?X-Amz-Signature=a%2Fb") else Reply(status=403)

    def day(self, request, day):
        is_there = any(each.filed_on == day for each in self.deposits)
        return Reply(self.archive(day), is_data=True) if is_there else NOT_FOUND


class Virk(Register):
    code, first, second = "DK", "DK12345674", "DK12345682"
    routes = (("/offentliggoerelser/_search", "search"), ("/_search/scroll", "scroll"), (r"/\d+/(\d+)\.xml", "file"))
    page = PAGE

    def document(self, deposit, company):
        facts = [abroad.words("NameOfReportingEntity", "Rugbrød ApS"), *abroad.balance(deposit.assets)]
        return in_year(abroad.instance(facts), deposit.year).replace(">12345678<", f">{company[2:]}<")

    def _hit(self, deposit):
        base = f"http://regnskaber.virk.dk/{len(self.requests)}/{deposit.number}"
        kinds = {"application/pdf": "pdf"} | ({"application/xml": "xml"} if deposit.content else {})
        return {
            "_id": f"urn:ofk:oid:{deposit.number}",
            "_source": {
                "cvrNummer": int(deposit.company[2:]),
                "offentliggoerelsestype": "regnskab",
                "omgoerelse": deposit.is_correction,
                "offentliggoerelsesTidspunkt": f"{deposit.filed_on}T08:15:00.000Z",
                "dokumenter": [
                    {"dokumentType": getattr(deposit, "kind", "AARSRAPPORT"), "dokumentMimeType": kind, "dokumentUrl": f"{base}.{suffix}"}
                    for kind, suffix in kinds.items()
                ],
            },
        }  # fmt: skip

    def _page(self, found, start, **more):
        hits = list(map(self._hit, found[start : start + self.page]))
        return Reply({"hits": {"total": len(found), "hits": hits}, **more})

    def search(self, request):
        query, start = request.json["query"], request.json.get("from", 0)
        if "term" in query:
            found = self.of(f"DK{query['term']['cvrNummer']:08}")
        else:
            period = query["range"]["offentliggoerelsesTidspunkt"]
            found = [each for each in self.deposits if period["gte"] <= f"{each.filed_on}T08" < period["lt"]]
        if start + request.json["size"] > 3000:
            return Reply({"error": "Result window is too large"}, 500)
        if "scroll" not in request.query:
            return self._page(found, start)
        self._scrolled, self._position = found, 0
        return self._page(found, 0, _scroll_id="abc")

    def scroll(self, request):
        self._position += self.page
        return (
            self._page(self._scrolled, self._position, _scroll_id="abc")
            if request.json["scroll_id"] == "abc"
            else NOT_FOUND
        )

    def file(self, request, number):
        """Gzipped, and only every other reply says so."""
        headers = {"Content-Encoding": "gzip"} if int(number) % 2 else {}
        return Reply(gzip.compress(self.data(number).body), headers=headers, is_data=True)


class Bronnoysund(Register):
    """Each company in `companies` has more for its entity."""

    code, first, second = "NO", "NO987654325", "NO912345688"
    routes = (
        (r"/regnskapsregisteret/regnskap/(\d{9})", "accounts"),
        (r"/enhetsregisteret/api/enheter/(\d{9})", "entity"),
    )

    def document(self, deposit, company):
        accounts = json.dumps([abroad.NORWEGIAN_REPLY | {"journalnr": f"{deposit.year + 1}{deposit.number:06}"}])
        for amount in (1000, 600, 300, 700, 500):
            accounts = accounts.replace(f": {amount}", f":{amount * deposit.assets // 1000}")
        return in_year(accounts, deposit.year).replace("987654321", company[2:])

    def accounts(self, request, number):
        own = self.of(f"NO{number}")
        if request.headers["Accept"] != "application/json":
            return Reply("<list/>")
        if not own:
            return Reply([]) if f"NO{number}" in self.companies else NOT_FOUND
        if not own[0].content:
            return Reply({"message": "Regnskapet inneholder en oppstillingsplan som ikke er stottet (BANK)"}, 500)
        return with_etag(request, own[0].content)

    def entity(self, request, number):
        entity = {
            "organisasjonsnummer": number, "navn": "FJORDFISK AS", "stiftelsesdato": "2003-04-05",
            "naeringskode1": {"kode": "03.211"}, "konkurs": False, "underAvvikling": False,
            "underTvangsavviklingEllerTvangsopplosning": False,
        }  # fmt: skip
        return Reply(entity | self.companies[f"NO{number}"]) if f"NO{number}" in self.companies else NOT_FOUND


class Edgar(Register):
    """It sends no ETag. A deposit's content is its facts, or else a whole reply."""

    code, first, second = "US", "US0000004242", "US0000005353"
    routes = (
        (r"/api/xbrl/companyfacts/CIK(\d{10})\.json", "facts"),
        (r"/submissions/CIK(\d{10})\.json", "submissions"),
    )

    def document(self, deposit, company):
        shares = {"Assets": 10, "AssetsCurrent": 6, "StockholdersEquity": 3, "LiabilitiesCurrent": 5, "Liabilities": 7}
        fact = {"end": f"{deposit.year}-12-31", "filed": deposit.filed_on, **self._report(deposit)}
        own = {name: fact | {"val": deposit.assets * share // 10} for name, share in shares.items()}
        own["NetIncomeLoss"] = fact | {"start": f"{deposit.year}-01-01", "val": 4000}
        return json.dumps({"cik": int(company[2:]), "own": own})

    def _report(self, deposit):
        return {"form": "10-K/A" if deposit.is_correction else "10-K", "accn": f"0000000001-23-{deposit.number:06}"}

    def refusal(self, request):
        return None if KEYS["FINHEALTH_CONTACT"] in request.headers["User-Agent"] else Reply("Undeclared tool", 403)

    def submissions(self, request, cik):
        reports = [{"form": "8-K", "accn": "0000000001-99-999999"}, *map(self._report, self.of(f"US{cik}"))]
        recent = {"form": [each["form"] for each in reports], "accessionNumber": [each["accn"] for each in reports]}
        return Reply({"filings": {"recent": recent}}) if f"US{cik}" in self.companies else NOT_FOUND

    def facts(self, request, cik):
        if f"US{cik}" not in self.companies:
            return NOT_FOUND
        reply, concepts = {"cik": int(cik), "entityName": "Acme Inc."}, {}
        for deposit in self.of(f"US{cik}"):
            content = json.loads(deposit.content)
            if "facts" in content:
                return Reply(deposit.content, is_data=True)
            reply["cik"] = content["cik"]
            for name, fact in content["own"].items():
                concepts.setdefault(name, {"units": {"USD": []}})["units"]["USD"].append(fact)
        return Reply(reply | {"facts": {"us-gaap": concepts} if concepts else {}}, is_data=bool(concepts))


class XbrlOrg(Register):
    code, first, second = "LEI", abroad.LEI, "5299000EXAMPLE000139"
    routes = (
        (r"/api/entities/(\w{20})", "entity"),
        (r"/api/entities/(\w{20})/filings", "filings"),
        (r"/\w{20}/[-\d]+/ESEF/FI/(\d+)/report\.json", "file"),
    )

    def document(self, deposit, company):
        return in_year(abroad.xbrl_json(abroad.balance(deposit.assets)), deposit.year).replace(abroad.LEI, company)

    def entity(self, request, lei):
        entity = {"type": "entity", "attributes": {"identifier": lei, "name": "Esimerkki Oyj"}}
        return Reply({"data": entity}) if lei in self.companies else NOT_FOUND

    def filings(self, request, lei):
        if lei not in self.companies:
            return Reply({"errors": [{"status": "404", "title": "Object not found"}]}, 404)
        reports = [
            {
                "fxo_id": f"{lei}-{each.year}-12-31-ESEF-FI-{each.number}",
                "period_end": f"{each.year}-12-31",
                "date_added": f"{each.filed_on} 10:11:12.131415",
                "json_url": each.content and f"/{lei}/{each.year}-12-31/ESEF/FI/{each.number}/report.json",
                "report_url": None,
            }
            for each in self.of(lei)
        ]
        page = int(request.query.get("page[number]", 1))
        after = f"https://filings.xbrl.org/api/entities/{lei}/filings?page%5Bnumber%5D={page + 1}"
        return Reply({
            "data": [{"type": "filing", "attributes": each} for each in reports[(page - 1) * PAGE : page * PAGE]],
            "links": {"next": after} if page * PAGE < len(reports) else {},
            "meta": {"count": len(reports)},
        })  # fmt: skip

    def file(self, request, number):
        return self.data(number)


class Ecb(StandIn):
    code = "EU"
    routes = ((r"/stats/eurofxref/eurofxref-hist\.zip", "history"),)

    def __init__(self):
        super().__init__()
        self.lines = ["2023-10-02,1.053,N/A,0.86628,", "2023-09-29,1.0594,N/A,0.86458,"]
        self.content = None

    def history(self, request):
        table = "\n".join(["Date,USD,HRK,GBP,", *self.lines, ""])
        return with_etag(request, self.content or zipped({"eurofxref-hist.csv": table}))


REGISTERS = [Belgium, CompaniesHouse, Virk, Bronnoysund, Edgar, XbrlOrg, Ecb]
