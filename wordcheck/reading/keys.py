"""The repair for a key that is unknown, or is known and stands at the wrong level."""

import re
from collections.abc import Collection, Iterator

from wordcheck.errors import InputError, did_you_mean, quoted
from wordcheck.reading import method, synonyms
from wordcheck.reading.references import under
from wordcheck.reading.sections import claims, system
from wordcheck.reading.sections.sequence import FORMS
from wordcheck.reading.yaml.document import Items, Node, Table, Text, keyword, texts
from wordcheck.spelling import misspelled, nearest, plain

_IN_SYSTEM = "under `system`"
_HOMES = {
    **dict.fromkeys(method.KEYS, "at the top level, without indentation"),
    **dict.fromkeys(system.KEYS, _IN_SYSTEM),
    **dict.fromkeys(claims.KEYS, "under `expect`"),
    **dict.fromkeys(FORMS, "in the list under `sequence`, as a stage that begins with `- `"),
    **dict.fromkeys(("base", "weights", "adjoint"), "under `compose`, in a stage of `sequence`"),
    **dict.fromkeys(("from", "to"), "in a stage of `sequence`, as in `- O: {from: 0, to: 1/2}`"),
    **dict.fromkeys(("tableau", "code"), "under the name of a part in `solvers`"),
    **dict.fromkeys(("solve", "where"), "in one of the lines of a part in `solvers`"),
    **dict.fromkeys(("names", "language"), "beside `code`, under the name of a part in `solvers`"),
    "symmetric": "under `compose` or `alternate`, or beside the `order` of a solver",
}
# The mappings whose keys the user chooses.
_OPEN = ("drift", "noise", "indices", "example", "split", "coefficients", "solvers", "carried")
_NEVER_MAPPINGS = ("sequence", "unknowns", "order", "calculus", "name")
# Other keys refer to these, so one that is out of place may first cause an error elsewhere.
_NEEDED = (
    *("system", "split", "coefficients", "unknowns", "carried", "sequence"),
    *("indices", "state", "complex", "constants", "functions", "drift", "noise"),
)
_CALCULI, _FALSE = {"ito", "stratonovich"}, ("false", "no", "off", "0")
_PROSE = ("name", "description", "reference", "family")
# The symbols of dX = mu dt + sigma dW, and of dX = f dt + g dW.
_FIELD_SYMBOLS = {"mu": "drift", "f": "drift", "sigma": "noise", "g": "noise"}
# What has no key of its own: the words for it, and what to do.
_NO_KEY = {
    "potential potential-energy energy hamiltonian force forces force-field": (
        "list a potential V under `functions`, and write its force in the `drift` of the system, "
        'as in "-diff(V(q), q)"'
    ),
    "temperature kT kBT beta mass masses friction damping gamma sigma mu rate": (
        "list a constant under `constants` in the system; only `simulate` needs its value, which "
        "goes under `example`"
    ),
    "dt h step timestep stepsize step-length": "remove it, since orders hold for a symbolic step h",
    "dimension dimensions dim ndim particles": (
        "give the system `indices: {i: 3}`, and its variables names such as q_i"
    ),
    "ito": "write `calculus: ito` under `system`",
    "stratonovich": "write `calculus: stratonovich` under `system`",
    "correlation covariance": (
        "the noises are independent, so mix them in the fields, as the bundled system heston does"
    ),
    "seed paths samples nsteps time final-time observable": (
        "remove it; the settings of a run are options of `wordcheck simulate`"
    ),
    "tolerance max-weight timeout": "remove it, and give it as an option on the command line",
}


def _candidates(name: str, known: Collection[str]) -> list[str]:
    """List the keys that a name may stand for, at any level, with the likeliest first."""
    every = [*known, *_HOMES]
    same = [key for key in every if plain(key) == plain(name)]
    found = [*same, *synonyms.meanings(name, synonyms.KEYS)]
    if same and same[0] in (*method.KEYS, *system.KEYS, *claims.KEYS, *FORMS):
        # The name is a key of another level, as `calculus` is at the top. It is taken to be
        # misplaced, or to be a synonym of a key of this level, but not of a key of a third.
        return [key for key in found if key in known or key in same]
    return [key for key in found if key in every]


def _guesses(name: str, known: Collection[str]) -> list[str]:
    found = misspelled(name, known) or misspelled(name, _HOMES) or nearest(name, known)
    return found or synonyms.meant(name, [*known, *_HOMES], synonyms.KEYS)


def _is_number(value: Node) -> bool:
    return isinstance(value, Text) and bool(re.fullmatch(r"[-\d./e]+", value.value))


def _fits(key: str, value: Node) -> bool:
    """Tell whether a key may have a value of this shape."""
    if key in (*_OPEN, "expect") and key not in ("drift", "noise"):
        return isinstance(value, Table)
    if key == "sequence" and _is_number(value):
        return False
    return not (key in _NEVER_MAPPINGS and isinstance(value, Table))


def _best(
    name: str, candidates: list[str], value: Node, table: Table, known: Collection[str]
) -> str:
    """Prefer a key that takes such a value, that is not given yet, and that can stand here."""
    is_misplaced = name in candidates  # if so, the name may be right and only its level wrong
    if is_misplaced and isinstance(value, Table) and name in _OPEN:
        return name  # it has the mapping that this key takes
    fitting = [key for key in candidates if _fits(key, value)] or candidates
    here = [key for key in fitting if key in known]
    free = [key for key in here if not under(table, key)]
    if is_misplaced and not free:
        return name  # no key of this level is left for it to be a synonym of
    return (free or here or fitting)[0]


def _belongs(key: str, beside: Node, directly: bool = False) -> str:
    """Say where a key belongs. A system that is only named has no room for keys."""
    home, named = _HOMES[key], under(beside, "system")
    if home == _IN_SYSTEM and isinstance(named, Text) and named.value:
        home += ", which only names a system here: write that out in place, as "
        home += "`wordcheck new baoab` shows"
    elif home == _IN_SYSTEM and directly:
        home = f"directly {home}"
    is_plural = key.endswith("s") and key != "calculus"
    return f"`{key}` {'belong' if is_plural else 'belongs'} {home}"


def _without_a_key(name: str) -> str | None:
    for words, advice in _NO_KEY.items():
        if plain(name) in map(plain, words.split()):
            return advice
    return None


def _block_above(key: Text, table: Table) -> str | None:
    """Find the key just above, if this one may be an entry of it that lost its indentation."""
    keys = [other for other, _ in table.entries]
    position = keys.index(key)
    above = keyword(keys[position - 1]) if position else ""
    return above if above in _OPEN and not table.flow else None


def _without_a_candidate(key: Text, table: Table, known: Collection[str]) -> str:
    advice, above = _without_a_key(key.value), _block_above(key, table)
    mend = advice or f"choose from {', '.join(known)}"
    if above and (not advice or above in ("coefficients", "example")):
        return f"if it is an entry of `{above}`, indent it further; or {mend}"
    return mend


def key_repair(key: Text, value: Node, table: Table, known: Collection[str]) -> str:
    """Say what to do about a key of `table` that is not among the `known` ones."""
    name = keyword(key)
    if ":" in name:
        return "put a space after the colon"
    if name == "steps" and _is_number(value):
        return str(_without_a_key("nsteps"))
    if name in _CALCULI and isinstance(value, Text) and value.value.casefold() in _FALSE:
        (other,) = _CALCULI - {name}
        return str(_without_a_key(other))
    field = _FIELD_SYMBOLS.get(plain(name), "")
    if field in known and not under(table, field) and not _is_number(value):
        return did_you_mean([field])
    candidates = _candidates(name, known)
    if not candidates and not _without_a_key(name):
        candidates = _guesses(name, known)
    if not candidates:
        return _without_a_candidate(key, table, known)
    meant = _best(name, candidates, value, table, known)
    if meant == "coefficients" and meant in known and "constants" in candidates:
        # The shape cannot tell the numbers of a method from those of an equation.
        numbers = f"the equation's {_belongs('constants', table)}"
        return f"{numbers}; the numbers of a method are its `coefficients`"
    if meant == name:
        return _belongs(meant, table)
    if meant not in known:
        return f"{did_you_mean([meant])} {_belongs(meant, table)}"
    if under(table, meant):
        return f"it may mean `{meant}`, which is given too: merge the two"
    return did_you_mean([meant])


def solver_repair(table: Table, part: str) -> str:
    """Say what to do about a mapping under a part of `solvers` that is no kind of solver."""
    if under(table, "a") and isinstance(under(table, "b"), Items):
        return "`A`, `b` and `c` belong under `tableau`"
    for key, _ in table.entries:
        if keyword(key) in ("rule", "method", "solver", "type", "name", "scheme", "lines"):
            return f"leave out `{key.value}:`, and write its value directly under {part}"
        if found := synonyms.meant(key.value, ("tableau", "code", "order"), synonyms.KEYS):
            return f"for {quoted(key.value)}, {did_you_mean(found)}"
        if keyword(key) in _HOMES:
            return _belongs(keyword(key), table)
    return "begin each line with `- `"


def _keys_below(node: Node) -> Iterator[Text]:
    if isinstance(node, Table):
        for key, value in node.entries:
            yield key
            yield from _keys_below(value)
    elif isinstance(node, Items):
        for item in node.items:
            yield from _keys_below(item)


def _inner_entries(root: Node) -> Iterator[tuple[str, Text, Node]]:
    """Yield the entries below the file's and the system's own, each with the key above it."""
    described = under(root, "system")
    blocks = [(name, under(root, name) or under(described, name)) for name in _OPEN]
    blocks += [(name, under(root, name)) for name in ("sequence", "processor", "expect")]
    while blocks:
        name, node = blocks.pop()
        if isinstance(node, Items):
            blocks += [(name, item) for item in node.items]
        for key, value in node.entries if isinstance(node, Table) else ():
            yield name, key, value
            blocks.append((key.value, value))


def _uses(root: Table, name: str, elsewhere: str) -> int:
    """Count how often a name is written, outside the free text of the file."""
    written = [elsewhere, *(key.value for key in _keys_below(root))]
    for key, value in root.entries:
        if keyword(key) not in _PROSE:
            written += [text.value for text in texts(value)]
    return re.findall(r"[\w-]+", " ".join(written)).count(name)


def _stray(block: str, key: Text, value: Node) -> str | None:
    """Find the key of the format that an entry of this block may be meant as."""
    name = keyword(key)
    if block in ("drift", "noise") and isinstance(value, Text) and name not in _HOMES:
        # No letter has a single value, so a synonym of a key counts too.
        meanings = synonyms.meanings(name, synonyms.KEYS)
        return next((x for x in meanings if x in ("calculus", "density")), None)
    if name in ("drift", "noise") and block == "split":
        # These are usual names for parts, but a part has no mapping under a letter.
        letters = value.entries if isinstance(value, Table) else ()
        return name if any(isinstance(body, Table) for _, body in letters) else None
    if name in (*method.KEYS, *system.KEYS):
        return name
    # The keys of claims, stages and solvers are at home below the top level, but not just anywhere.
    is_open = block in _OPEN or (block in ("sequence", "processor") and name not in FORMS)
    return name if name in _HOMES and is_open else None


def with_stray_key(error: InputError, root: Node, elsewhere: str) -> InputError:
    """Blame a key of the format that is indented too far, and was read as a name of the user's.

    A user may call a part `weak`, but then writes that name again, in the file or `elsewhere`.
    """
    if not isinstance(root, Table) or error.file != root.place.file:
        return error
    if error.cause.startswith("unknown key"):  # that has its repair already
        return error
    for block, key, value in _inner_entries(root):
        name = _stray(block, key, value)
        if not name or _uses(root, key.value, elsewhere) > 1:
            continue
        lines = {text.place.line for text in (key, *_keys_below(value), *texts(value))}
        if name in _NEEDED or error.line in lines - {None}:
            cause = f"the key {quoted(key.value)} stands under `{block}`"
            return type(error)(f"{cause}; {_belongs(name, root, directly=True)}", key.place)
    return error
