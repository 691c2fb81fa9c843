"""Compares the names of companies. A likeness only suggests: a person decides."""

from collections import defaultdict
from collections.abc import Mapping

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from finhealth_db.text import plain

_LEGAL_FORMS = """
    nv sa bv srl bvba sprl cv sc cvba scrl vof snc vzw asbl commv scs sas sasu sarl eurl aps as asa ab oy ltd limited
    plc llp llc inc corp co gmbh ag kg spa
"""
_SMALL_WORDS = "the de het la le les and en et"
_COMMON = frozenset(_LEGAL_FORMS.split() + _SMALL_WORDS.split())
# On RapidFuzz's scale of 0 to 100.
_LIKE, _UNLIKE = 75, 50
_START = 3
# The most names that a word's start may have, and still tell them apart.
_TELLING = 2000


def _words(name: str) -> list[str]:
    """Those that tell companies apart: "Example Bistro B.V." gives example and bistro."""
    words = plain(name.replace(".", "").replace("/", "")).split("_")
    return [word for word in words if word not in _COMMON] or words


def _likeness(first: str, second: str) -> float:
    """High if one has all the words of the other, and highest if they have the same."""
    return 0.75 * fuzz.token_set_ratio(first, second) + 0.25 * fuzz.token_sort_ratio(first, second)


def are_unlike(first: str, second: str) -> bool:
    """Whether two names share no word and little spelling, and neither is the other's initials."""
    ones, others = _words(first), _words(second)
    initials = {"".join(word[:1] for word in words) for words in (ones, others)}
    if set(ones) & set(others) or initials & {*ones, *others}:
        return False
    return _likeness(" ".join(ones), " ".join(others)) < _UNLIKE


class Names:
    """The names of many companies, by their ids."""

    def __init__(self, names: Mapping[str, str]) -> None:
        self._words = {company: _words(name) for company, name in names.items()}
        # Only names with a word that starts alike are compared, so that a whole register takes seconds.
        self._by_start: dict[str, dict[str, str]] = defaultdict(dict)
        for company, words in self._words.items():
            for word in words:
                self._by_start[word[:_START]][company] = " ".join(words)

    def closest(self, name: str, most: int) -> list[tuple[str, float]]:
        """The ids of the names that are like this one, each with its likeness as a fraction."""
        words = _words(name)
        text = " ".join(words)
        found: dict[str, float] = {}
        groups = sorted(filter(None, (self._by_start.get(word[:_START]) for word in words)), key=len)
        for names in [group for group in groups if len(group) <= _TELLING] or groups[:1]:
            near = process.extract(text, names, scorer=fuzz.token_set_ratio, score_cutoff=_LIKE, limit=None)
            found |= {company: _likeness(text, other) for other, _, company in near}
        best = sorted(found, key=lambda company: (-found[company], company))[:most]
        return [(company, round(found[company] / 100, 2)) for company in best if found[company] >= _LIKE]

    def with_typos(self, text: str) -> list[str]:
        """The ids of the names that have each word of a text, with a slip allowed in every four letters, up to two."""
        vocabulary = list({word for words in self._words.values() for word in words})
        slips: list[dict[str, int]] = []
        for word in _words(text):
            allowed = min(len(word) // 4, 2)
            near = process.extract(word, vocabulary, scorer=OSA.distance, score_cutoff=allowed, limit=None)
            slips.append({other: int(distance) for other, distance, _ in near})
        found = {
            company: sum(min(near[word] for word in words if word in near) for near in slips)
            for company, words in self._words.items()
            if all(not near.keys().isdisjoint(words) for near in slips)
        }
        return sorted(found, key=lambda company: (found[company], company))
