"""Finds the facts on the pages of an inline report, and the whole text of each."""

from collections.abc import Iterator, Sequence

from lxml import etree

from finhealth_db.readers.formats.documents import Element

_NAMESPACES = [f"{{http://www.xbrl.org/{year}/inlineXBRL}}" for year in (2008, 2013)]
_EXCLUDE = {f"{namespace}exclude" for namespace in _NAMESPACES}
# Inline notes nest and can fill pages. No name, date or number is this long.
_LONGEST_TEXT = 500
# Nor does one run on this often.
_MOST_CONTINUATIONS = 100


def elements(pages: Sequence[Element], *names: str) -> Iterator[Element]:
    """The inline elements with these names, also those that stand in one another."""
    tags = [namespace + name for namespace in _NAMESPACES for name in names]
    for page in pages:
        yield from page.iter(*tags)


def _pieces(element: Element) -> Iterator[str]:
    """Its text and that of all that stands in it, apart from ix:exclude."""
    if not len(element):
        yield element.text or ""
        return
    walk = etree.iterwalk(element, events=("start", "end"))
    for event, part in walk:
        if event == "end":
            if part is not element:
                yield part.tail or ""
        elif part.tag in _EXCLUDE:
            walk.skip_subtree()
        else:
            yield part.text or ""


class Texts:
    """A text may run on through a chain of ix:continuation, on any of the pages."""

    def __init__(self, pages: Sequence[Element]) -> None:
        self._continuations = {element.get("id"): element for element in elements(pages, "continuation")}
        # The ids at which a chain breaks off, or starts to go round.
        self.broken: list[str] = []

    def _chain(self, fact: Element) -> list[Element]:
        chain = [fact]
        while (link := chain[-1].get("continuedAt", "").strip()) and len(chain) <= _MOST_CONTINUATIONS:
            following = self._continuations.get(link)
            if following is None or following in chain:
                self.broken.append(link)
                return []
            chain.append(following)
        return chain

    def of(self, fact: Element) -> str:
        """Empty if its chain is broken, since half a number or half an opinion would mislead."""
        text = ""
        for element in self._chain(fact):
            for piece in _pieces(element):
                text = (text + piece).lstrip()
                if len(text) >= _LONGEST_TEXT:
                    text = " ".join(text.split()) + (" " if text[-1].isspace() else "")
                if len(text) >= _LONGEST_TEXT:
                    return text[:_LONGEST_TEXT].strip()
        return " ".join(text.split())
