"""`words`, `explain` and `modified`: where the error of a method comes from."""

from dataclasses import replace
from functools import partial

from wordcheck.analysis.explain.explanation import Explanation
from wordcheck.analysis.explain.leading import leading_errors
from wordcheck.analysis.explain.word import WordError, explain_word
from wordcheck.analysis.modified import ModifiedEquation, modified_equation
from wordcheck.analysis.result import Subject
from wordcheck.analysis.words import Words, word_list
from wordcheck.api.loading import (
    Given,
    NumberLike,
    about,
    declared_in,
    depth_of_option,
    file_of,
    method_of,
    public,
    text_of,
)
from wordcheck.deferred import evolved
from wordcheck.errors import InputError
from wordcheck.model.method import Method
from wordcheck.reading.questions import read_observable
from wordcheck.reading.ranges import FileRanges
from wordcheck.reading.word import RangeTooSmall, read_word


@public
def words(method: Given, *, max_weight: NumberLike = 3, all_words: bool = False) -> Words:
    """The words of a system by weight, with their basis functions. It needs no sequence.

    >>> words({"system": "langevin"}, max_weight=1.5).formulas["A_1 a: q_1"]
    sigma/sqrt(m_1)
    """
    file, depth = file_of(method), depth_of_option(max_weight) or 6
    system = file.declared.system
    found = word_list(
        file.method() if file.may_add_letters else system, file.ranges, depth, all_words
    )
    return evolved(found, subjects=(Subject("", declared_in(system)),))


def _word_error(method: Method, word: str) -> WordError:
    """Explain a word. An open range grows until it has the members that the word names."""
    ranges = method.ranges
    try:
        return explain_word(method, partial(read_word, word))
    except RangeTooSmall as error:
        if not (isinstance(ranges, FileRanges) and error.index in ranges.indices.open):
            raise
        wider = replace(ranges, indices=ranges.indices.resized({error.index: error.needed}))
    return _word_error(replace(wider.method({}), ranges=wider), word)


@public
def explain(method: Given, word: str | None = None, *, observable: object = None) -> Explanation:
    """The error of one word, or the leading errors in the variables of the system.

    >>> explain("baoab", "A_1 a").formulas["mean_square_error"]
    1/12
    >>> explain("baoab").formulas["weak: diff(phi, q_1, q_1)"]
    -h**3*sigma**2/(24*m_1)
    """
    if word is not None and observable is not None:
        raise InputError("an observable is for the leading error: leave out the word")
    loaded = method_of(method)
    if word is not None:
        text_of_word = word if isinstance(word, str) else " ".join(word)
        found = Explanation(loaded.name, word=_word_error(loaded, text_of_word))
    else:
        text = text_of(observable, "--observable")
        function = None if text is None else read_observable(text, loaded.system)
        found = Explanation(loaded.name, leading=leading_errors(loaded, function))
    return about(found, loaded, numbered=observable is not None)


@public
def modified(
    method: Given, *, max_weight: NumberLike | None = None, all_terms: bool = False
) -> ModifiedEquation:
    """The modified vector field, or the weak modified generator.

    >>> modified("strang", max_weight=3).formulas
    {'a': 1, 'b': 1, '[a,[a,b]]': -1/24, '[[a,b],b]': 1/12}
    """
    loaded = method_of(method)
    return about(modified_equation(loaded, depth_of_option(max_weight), all_terms), loaded)
