"""The names that values get from assignments. `lines.py` makes a line of each named value.

Each also gets a *home*: the kept variable that it seems to be a new value of, if any.
"""

from dataclasses import replace
from itertools import islice

from wordcheck.reading.code.running import terms
from wordcheck.reading.code.running.machine import Machine
from wordcheck.reading.code.running.values import (
    Array,
    Entry,
    Number,
    Value,
    terms_in,
)

_SMALL = 6  # a number with no more nodes is written out wherever it is used


def with_name(m: Machine, entry: Entry, name: str, old: Value) -> Entry:
    """Mark a number as the value of an assignment, which replaces `old`."""
    if not isinstance(entry, Number):
        return entry
    if entry.term.is_number and len(list(islice(terms.below([entry.term]), _SMALL + 1))) <= _SMALL:
        return entry
    home = next((term.home for term in terms_in(old) if term.home), "")
    return replace(entry, term=terms.named(entry.term, name, m.place, home))


def labelled(m: Machine, value: Value, name: str, old: Value = None) -> Value:
    """Give a name to what has just been computed. What has one already keeps it."""

    def is_new(entry: Entry) -> bool:
        return isinstance(entry, Number) and bool(entry.term.args) and not entry.term.naming

    if isinstance(value, Number) and (is_new(value) or any(x.home for x in terms_in(old))):
        return with_name(m, value, name, old)
    if isinstance(value, Array) and not value.storage.name:
        storage, entries = value.storage, value.storage.value.items()
        storage.name = name
        storage.value = {k: with_name(m, x, name, old) if is_new(x) else x for k, x in entries}
    return value
