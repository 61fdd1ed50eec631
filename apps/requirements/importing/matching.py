"""Which clause of a new revision is which of the old, judged by their wording."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping

from rapidfuzz.fuzz import ratio

# Per cent, as rapidfuzz counts.
ALIKE = 75
_SAME_NUMBER_BONUS = 5
# Each clause is compared with a bounded number of others, so that time grows linearly.
_NEIGHBOURS = 15
_RARE = 10
_COMPARED_LENGTH = 2000
_COMPARED_WORDS = 300


def wording(title: str, text: str) -> str:
    return " ".join(f"{title} {text}".split()).casefold()


def likeness(one: str, other: str) -> float:
    return ratio(one[:_COMPARED_LENGTH], other[:_COMPARED_LENGTH])


def renumbered(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """The new ID by old ID, where they differ. Both give wordings by ID, in document order."""
    olds = {ref: text for ref, text in old.items() if new.get(ref) != text}
    news = {ref: text for ref, text in new.items() if old.get(ref) != text}
    by_wording: dict[str, deque[str]] = defaultdict(deque)
    for ref, text in olds.items():
        by_wording[text].append(ref)
    pairs = {}
    for ref, text in list(news.items()):
        if by_wording.get(text):
            was = by_wording[text].popleft()
            pairs[was] = ref
            del olds[was], news[ref]
    for _score, was, ref in sorted(_scored(olds, news), key=lambda one: -one[0]):
        if was not in pairs and ref in news:
            pairs[was] = ref
            del news[ref]
    return {was: pairs[was] for was in old if pairs.get(was, was) != was}


def _scored(olds: dict[str, str], news: dict[str, str]) -> Iterator[tuple[float, str, str]]:
    order, with_word = list(olds), defaultdict(list)
    for was, text in olds.items():
        for word in set(text.split()):
            with_word[word].append(was)
    # By words as well as by letters, or clauses written to one pattern would all score the same.
    words = {text: text.split()[:_COMPARED_WORDS] for text in (*olds.values(), *news.values())}

    def score(was: str, text: str) -> float:
        letters = likeness(olds[was], text)
        return (letters + ratio(words[olds[was]], words[text])) / 2 if letters >= ALIKE else 0

    for index, (ref, text) in enumerate(news.items()):
        least = 0.0
        if ref in olds and (own := score(ref, text)):
            least = own + _SAME_NUMBER_BONUS
            yield least, ref, ref
        if least >= 100:
            continue
        middle = index * len(order) // len(news)
        near = order[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
        rare = sorted(filter(None, map(with_word.get, dict.fromkeys(words[text]))), key=len)[:5]
        sharing = [was for some in rare if len(some) <= _RARE for was in some]
        for was in dict.fromkeys(near + sharing):
            if (found := score(was, text)) > least:
                yield found, was, ref
