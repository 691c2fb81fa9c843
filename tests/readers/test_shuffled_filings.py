"""The order of a filing's facts, contexts, units and keys never changes its rows."""

import gzip
import json
from pathlib import Path
from random import Random

import pytest
from abroad import FILINGS
from lxml import etree
from reading import read

from finhealth_db.readers.base import Source
from finhealth_db.readers.formats.documents import parse_xml

INVENTED = Path(__file__).parents[1] / "faults" / "filings"
# These are one filing in several files.
SETS_OF_PAGES = ("two_documents", "document_set")
FOLDERS = sorted(folder.name for folder in INVENTED.iterdir() if folder.name not in SETS_OF_PAGES)
REAL = ["abroad/denmark/*.xml", "abroad/uk/*ml*", "abroad/ifrs/*_*", "abroad/sec/*.gz", "registers/*.json.gz"]


def shuffled_json(content, random):
    if isinstance(content, dict):
        return {key: shuffled_json(content[key], random) for key in random.sample(list(content), len(content))}
    if isinstance(content, list):
        return [shuffled_json(each, random) for each in random.sample(content, len(content))]
    return content


def is_fact(element):
    return element.get("contextRef") is not None


def is_resource(element):
    return etree.QName(element).localname in ("context", "unit")


def is_box(element):
    """An amount of a French or a Norwegian filing."""
    return etree.QName(element).localname in ("liasse", "info")


def shuffle_places(elements, random):
    """Each element moves to the place of another."""
    places = [etree.Element("place") for _ in elements]
    for element, place in zip(elements, places, strict=True):
        place.tail, element.tail = element.tail, None
        element.getparent().replace(element, place)
    for element, place in zip(random.sample(elements, len(elements)), places, strict=True):
        element.tail = place.tail
        place.getparent().replace(place, element)


def stands_alone(element):
    """A fact in the text of another is part of that text, and moves with it."""
    return not any(is_fact(each) or each.tag.endswith("continuation") for each in element.iterancestors())


def shuffled_xml(root, random):
    elements = list(root.iter(etree.Element))
    shuffle_places([each for each in elements if is_fact(each) and stands_alone(each)], random)
    shuffle_places([each for each in elements if is_resource(each)], random)
    for parent in dict.fromkeys(each.getparent() for each in elements if is_box(each)):
        shuffle_places([each for each in parent.iterchildren(etree.Element) if is_box(each)], random)
    return etree.tostring(root, encoding="utf-8")


def check(content, path, seeds):
    path.write_bytes(content)
    expected = read(path)
    assert expected, path.name
    for seed in seeds:
        if content.lstrip().startswith((b"{", b"[")):
            shuffled = json.dumps(shuffled_json(json.loads(content), Random(seed))).encode()
        else:
            shuffled = shuffled_xml(parse_xml(Source(path.name, path)), Random(seed))
        path.write_bytes(shuffled)
        assert read(path) == expected, (path.name, seed)


@pytest.mark.parametrize("name", FILINGS)
def test_each_format_gives_the_same_rows_in_any_order(tmp_path, name):
    check(FILINGS[name][0].encode(), tmp_path / name, range(5))


@pytest.mark.parametrize("folder", FOLDERS)
def test_an_awkward_filing_gives_the_same_rows_in_any_order(tmp_path, folder):
    for file in sorted((INVENTED / folder).iterdir()):
        check(file.read_bytes(), tmp_path / file.name, range(8))


@pytest.mark.parametrize("pattern", REAL)
def test_a_real_filing_gives_the_same_rows_in_any_order(tmp_path, data, pattern):
    files = sorted(data.glob(pattern))
    assert files
    for seed, file in enumerate(files):
        content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        check(content, tmp_path / file.name.removesuffix(".gz"), [seed])
