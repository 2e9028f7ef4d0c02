"""Which languages a text may be in. Their parsers decide, and marks narrow the choice."""

import re
from collections.abc import Iterator
from functools import lru_cache
from importlib import import_module

from wordcheck import limits
from wordcheck.errors import InputError
from wordcheck.reading.code import tree
from wordcheck.reading.code.languages import FORMULAS, FORTRAN, JULIA, PYTHON, C, Language
from wordcheck.reading.code.parsing.pasted import TOO_DEEP, NotInLanguage, Pasted

Statements = tuple[tree.Node, ...]
# What is written only in one of the languages that could parse it. Spaces are single here.
_MARKS = {
    PYTHON: (
        r"^(def|class|import|from) ",
        r"\brange\(|\.copy\(\)|\bNone\b",
        r"\b(np|jnp|numpy|torch|self|math)\.",
    ),
    FORTRAN: (
        r"(?i:^(end ?(do|subroutine)|do \w+ ?=|(\w+ )?subroutine|implicit|call \w))",
        r"(?i:^real\b[^:]{0,99}::)",  # real(dp) :: x
        r"^\w{1,60}\([\w:, ]{1,60}\) ?=[^=;]{1,999}$",  # x(i) = y
        r"\d_(8|dp|wp)\b|\.\d{0,30}[dD][-+]?\d",  # 0.5_dp and 0.5d0
        r"&$|(^| )! ",  # a line that goes on, and a comment
    ),
    JULIA: (
        r"^(function|end)\b",
        r"\.[-+*/]?=|\w\.\(| \.[-+*/^]",  # x .+= y, f.(x) and x .* y
        r"@\.|@inbounds| in (1:|eachindex)",
    ),
    C: (r"[;{]$|; ?}",),
}
_COMMENT = re.compile(r"#.*|//.*|/\*.*")
# A statement of these kinds only computes a value, or has no meaning.
_SLIPS = (tree.Refused, tree.Operation, tree.Unary, tree.Name, tree.Constant, tree.Real)


@lru_cache(maxsize=16)
def _parsed(pasted: Pasted, language: Language, *_: int) -> Statements | InputError:
    """Parse a text. The further arguments are the limits, as a part of the key of the cache."""
    parser = import_module(f"wordcheck.reading.code.parsing.{language.key}")
    try:
        statements: Statements = parser.parse(pasted)
    except InputError as error:
        return error.at(pasted.place(0))
    except RecursionError:
        return InputError(TOO_DEEP, pasted.place(0))
    return statements


def parsed(pasted: Pasted, language: Language) -> Statements:
    """Parse a text. A file is read once for each range of its indices, so the tree is kept."""
    result = _parsed(pasted, language, *map(limits.limit, limits.DEFAULTS))
    if isinstance(result, InputError):
        raise result.with_traceback(None)
    return result


def is_accepted(pasted: Pasted, language: Language) -> bool:
    try:
        parsed(pasted, language)
    except InputError:
        return False
    return True


def _marked(pasted: Pasted) -> list[Language]:
    lines = (" ".join(_COMMENT.sub("", line).split()) for line in pasted.text.split("\n"))
    code = "\n".join(lines)
    marked = [x for x, marks in _MARKS.items() if re.search("|".join(marks), code, re.MULTILINE)]
    is_capitalised = code.isupper() and re.search("[A-Z]{2}", code)
    return marked or ([FORTRAN] if is_capitalised else [])


def _is_a_slip(statements: Statements) -> bool:
    """Tell whether this looks like a mistyped formula that some language happens to parse."""
    is_refused = any(isinstance(x, tree.Refused) for x in tree.walk(statements))
    return is_refused or any(isinstance(x, _SLIPS) for x in tree.flat(statements))


def candidates(pasted: Pasted) -> Iterator[tuple[Language, Statements]]:
    """Yield the languages that the text may be in, the likeliest first, each with its tree.

    Those whose marks it has are tried first, then formulas, and then the rest. Only the first of
    these groups in which some language accepts the text counts.
    """
    marked, errors = _marked(pasted), list[NotInLanguage]()
    unmarked = [x for x in (PYTHON, C, FORTRAN, JULIA) if x not in marked]
    for group in (marked, [FORMULAS], unmarked):
        is_found = False
        for language in group:
            if is_found and language is C and group is unmarked:
                continue  # with no semicolon, it is C only if it is nothing else
            try:
                statements = parsed(pasted, language)
            except NotInLanguage as error:
                errors.append(error)
                continue
            if group is unmarked and _is_a_slip(statements):
                continue
            is_found = True
            yield language, statements
        if is_found:
            return
    raise errors[0]  # that of the likeliest language
