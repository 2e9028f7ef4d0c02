"""The JSON Schema of a method file. It helps editors; the reader has the last word."""

from typing import get_args

from wordcheck.algebra.stochastic.moments import Law
from wordcheck.reading.code.languages import LANGUAGE_NAMES
from wordcheck.reading.method import FORMAT
from wordcheck.stages.rule import RULES

Schema = dict[str, object]


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _list(item: Schema, least: int = 0) -> Schema:
    return {"type": "array", "items": item, "minItems": least}


def _some(item: Schema, least: int = 0) -> Schema:
    """A list. One value alone is a list of one, and nothing is an empty one."""
    alone = [{"allOf": [item, {"type": ["string", "number", "boolean"]}]}]
    return {"anyOf": [_list(item, least), *alone, *([] if least else [_NOTHING])]}


def _mapping(value: Schema, least: int = 0) -> Schema:
    kinds = "object" if least else ["object", "null", "string"]
    return {"type": kinds, "additionalProperties": value, "minProperties": least, "maxLength": 0}


def _keys(*required: str, **properties: Schema) -> Schema:
    return {
        "type": "object",
        "properties": properties,
        "required": required,
        "additionalProperties": False,
    }


def _one_of(description: str, *options: Schema) -> Schema:
    return {"description": description, "anyOf": options}


def _in_any_case(character: str) -> str:
    """Give the pattern for all spellings of one character of a word."""
    if character.isalpha():
        return f"[{character}{character.upper()}]"
    return {"-": "[-_ ]", "+": "[+]"}.get(character, character)


def _words(*known: str) -> Schema:
    """The reader takes these in any case. Editors complete from the list."""
    spelled = ("".join(map(_in_any_case, word)) for word in known)
    return {"anyOf": [{"enum": known}, {"type": "string", "pattern": f"^({'|'.join(spelled)})$"}]}


def _number(pattern: str, **bounds: float) -> Schema:
    return {"type": ["number", "string"], "pattern": f"^({pattern})$", **bounds}


# The reader takes every value as text, so a YAML number or boolean serves for words too.
_NOTHING: Schema = {"enum": [None, ""]}
_PROSE: Schema = {"type": ["string", "number", "boolean", "null"]}
_TEXT: Schema = {"type": ["string", "boolean"], "minLength": 1}
_FLAG = _one_of(
    "True or false.", {"type": "boolean"}, _words("true", "false", "yes", "no", "on", "off")
)
_NUMBER = _ref("expression")
_NAMES = _one_of("Names; one ending in _i stands for _1, _2, ...", _some(_TEXT))
_LETTERS = _one_of(
    "Generic letters, or each letter's components.", _NAMES, _mapping(_mapping(_NUMBER))
)
_ORDER = _number(r"\d+(/[12]|\.[05]0*)?|\d*½", minimum=0, multipleOf=0.5)
_WHOLE = _number(r"\d+(\.0*)?", minimum=0, multipleOf=1)
_CLAIMS: dict[str, Schema] = {
    **dict.fromkeys(("effective", "invariant", "digits"), _WHOLE),
    "generalized": _one_of(
        "Such as [10, 6, 4].", _some(_WHOLE, 1), _number(r"[\d\s,()]+", multipleOf=1, minimum=0)
    ),
    "marginal": _mapping(_WHOLE),
    "stability": _number(r"[\d.][-+\d./eE]*", minimum=0),
}
_SYSTEM = _keys(
    indices=_mapping(_number(r"[1-9]\d*|[^\d\s]\S*", minimum=1, multipleOf=1)),
    state=_some(_TEXT, 1),
    complex=_NAMES,
    constants=_NAMES,
    functions=_NAMES,
    drift=_LETTERS,
    noise=_LETTERS,
    vanishing=_one_of('Brackets that vanish, such as "[A,B]".', _some(_TEXT)),
    calculus=_words("stratonovich", "ito", "itô", "itō"),
    constraints=_one_of(
        "Functions of the positions that are zero.", _NUMBER, {"type": "array", "items": _NUMBER}
    ),
    density=_one_of("An invariant density, unnormalised.", _NUMBER),
    example=_mapping(_NUMBER) | {"description": "Values for `simulate`."},
) | {"anyOf": [{"required": ["drift"]}, {"required": ["noise"]}]}
_LENGTH = _one_of(
    "A length in units of h, or a piece of the step.",
    _NUMBER,
    _keys("from", "to", **dict.fromkeys(("from", "to"), _NUMBER)),
)
_CODE: Schema = {
    "description": "Statements of a program.",
    "type": "string",
    "pattern": r"=|return|\);|\(.*\n|\n.*\(",  # it may do no more than call, or return its result
}
_EQUATION: Schema = {"description": "An equation.", "type": "string", "pattern": "="}
_VALUES = _one_of(
    "A formula, null, or a list of those.", _NUMBER, _NOTHING, _list({"anyOf": [_NUMBER, _NOTHING]})
)
_MEANING = _one_of("What a name is, or what a call gives or writes.", _VALUES, _mapping(_VALUES))
_IMPLICIT = _keys("solve", "where", solve=_some(_TEXT, 1), where=_some(_EQUATION, 1))
_LINES = _list(_one_of("A line.", _mapping(_NUMBER), _IMPLICIT, _TEXT), 1)
_ROWS = _list(_some(_NUMBER), 1)
_TABLEAU = _keys("b", A=_ROWS, a=_ROWS, b=_some(_NUMBER, 1), c=_some(_NUMBER, 1))
_STAGE = {
    "type": "object",
    "minProperties": 1,
    "maxProperties": 1,
    "properties": {
        "alternate": _mapping(_some(_NUMBER), 1) | {"properties": {"symmetric": _FLAG}},
        "compose": _keys(
            "base",
            "weights",
            base=_ref("sequence"),
            weights=_some(_NUMBER, 1),
            adjoint=_FLAG,
            symmetric=_FLAG,
        ),
        "exp": _mapping(_NUMBER, 1),
        **dict.fromkeys(("each", "each-reversed"), _mapping(_LENGTH, 1) | {"maxProperties": 1}),
        "either": _list(_ref("sequence"), 2),
    },
    "additionalProperties": _LENGTH,
}

SCHEMA: Schema = {
    "$schema": "http://json-schema.org/draft-07/schema#",
    "title": "wordcheck method file",
    **_keys(
        "system",
        name=_PROSE,
        description=_PROSE,
        reference=_PROSE,
        family=_PROSE,
        format={"enum": [FORMAT, str(FORMAT)]},
        system=_one_of(
            "The equation, a bundled system, or the path of a system file.", _SYSTEM, _TEXT
        ),
        split=_mapping(
            _one_of(
                "A part: its letters, or a scale for each.", _some(_TEXT, 1), _mapping(_NUMBER, 1)
            )
        ),
        coefficients=_mapping(_NUMBER),
        unknowns=_NAMES,
        solvers=_mapping(
            _one_of(
                "How a part is advanced: a rule, a tableau, any method of an order, or code.",
                _words("exact", "rattle", *RULES),
                _keys(
                    "order", order=_number(r"[1-9]\d*", minimum=1, multipleOf=1), symmetric=_FLAG
                ),
                _keys("tableau", tableau=_TABLEAU),
                _keys(
                    "code",
                    code=_one_of("The code.", _CODE, _LINES),
                    language=_one_of("The language.", _words(*LANGUAGE_NAMES), _NOTHING),
                    names=_mapping(_MEANING),
                ),
                _CODE,
                _LINES,
            )
        ),
        carried=_mapping(_NUMBER) | {"description": "Values that are kept, each with its start."},
        increments=_one_of(
            "The law of the numbers that solvers draw.", _words(*get_args(Law)), _NOTHING
        ),
        small=_NAMES,
        processor=_one_of(
            "Run before all steps, and undone after them.", _ref("sequence"), _NOTHING
        ),
        sequence=_ref("sequence"),
        **{"known-to": _ORDER | {"description": "The weight at which its series were cut off."}},
        expect=_one_of(
            "The claims.",
            _keys(strong=_ORDER, weak=_ORDER, **_CLAIMS),
            _keys(order=_ORDER, **_CLAIMS),
            _NOTHING,
        ),
    ),
    # Without a sequence it is a system file, which claims nothing.
    "dependencies": {"expect": ["sequence"]},
    "definitions": {
        "expression": {"type": ["number", "string", "boolean"], "minLength": 1},
        "sequence": _one_of(
            "The stages, first stage first.", _TEXT, _list(_TEXT, 1), _list(_STAGE, 1), _STAGE
        ),
    },
}
