"""The WORD of `explain`, as a paper spells it and as the tables print it."""

import pytest
from conftest import invoke

import wordcheck
from wordcheck.analysis.scope import scope_of
from wordcheck.engine.series.letters import in_letters
from wordcheck.errors import InputError
from wordcheck.reading.word import read_word
from wordcheck.report.folding import Folder
from wordcheck.report.formats.tex import formula


def generic(**system):
    letters = [*system["drift"], *system.get("noise", ())]
    return wordcheck.load({"system": system, "sequence": " ".join(letters)})


def spelled(text, method):
    return " ".join(method.system.alphabet.spell(read_word(text, method.system)))


@pytest.mark.parametrize(
    ("meant", "spellings"),
    [
        ("A_1 a b", ["A_iab", "A_1ab", "A_{i}ab", "Aiab", "Aᵢab", "A₁ab", "A_j ab", "A_i,a,b"]),
        ("A_1 a b", ["$A_iab$", r"\(A_iab\)", "J_{A_iab}", "J[A_i a b]", r"A_{i}\,a\,b"]),
        ("A_1 A_2", ["A_iA_j", "A_i A_j", "A_jA_i", "A_1A_2", "A_i A_j2"]),
        ("A_1 A_1 c", ["A_iA_ic", "A_i^2c"]),
        ("c a a b", ["caab", "ca^2b", "ca²b", "ca^{2}b"]),
    ],
)
def test_the_spellings_of_a_word(meant, spellings):
    method = wordcheck.load("baoab")
    assert {text: spelled(text, method) for text in spellings} == dict.fromkeys(spellings, meant)


def test_the_command_and_the_function_read_the_spelling_of_the_paper():
    expected = invoke("explain", "baoab", "A_1 a b").stdout
    assert invoke("explain", "baoab", "A_iab").stdout == expected
    formulas = wordcheck.explain("baoab", "A_1 c a b").formulas
    assert wordcheck.explain("baoab", "A_icab").formulas == formulas


def test_an_ambiguous_word_is_refused_with_readings_that_work():
    method = generic(drift=["a", "b", "ab"])
    with pytest.raises(InputError, match=r'ambiguous: it may be .*"a ab c"'):
        spelled("aabc", generic(drift=["a", "c", "ab", "bc"]))
    assert spelled("aab", method) == "a a b"
    for text in ("a ab", "a a b", "ab"):
        assert spelled(text, method) == text
    with pytest.raises(InputError, match="ambiguous"):
        spelled("A_iab", generic(indices={"i": 2}, drift=["a", "b", "ab"], noise=["A_i"]))


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("A_ixb", "unknown letter 'xb' in 'A_ixb'; choose from A_i, a, b, c"),
        ("A_ab", "with its index, as A_i"),
        ("[a,b]", "a bracket is a sum of words"),
        ("a^999", "--limit letters="),
    ],
)
def test_a_word_that_cannot_be_read(word, cause):
    result = invoke("explain", "baoab", word)
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize("word", ["A_3a", "A_iA_jA_k"])
def test_a_range_that_is_too_small_is_raised_by_the_option_or_if_it_is_open(word):
    assert invoke("explain", "baoab", word).stderr.endswith("add --index i=3\n")
    for size in ("3", "any"):
        assert invoke("explain", "baoab", word, "--index", f"i={size}").exit_code == 0


SYSTEMS = {
    "langevin": lambda: wordcheck.load("baoab"),
    "long words": lambda: generic(drift=["a"], noise=["A"]),
    "two ranges": lambda: generic(indices={"i": 3, "k": 2}, drift=["g_k"], noise=["A_i", "B_k"]),
    "two indices": lambda: generic(indices={"i": 2, "j": "i"}, drift=["a"], noise=["G_i_j"]),
    "long index": lambda: generic(indices={"mu": 2}, drift=["kick"], noise=["A_mu"]),
    "ito": lambda: generic(indices={"i": 2}, drift=["a"], noise=["A_i"], calculus="ito"),
    "solvers": lambda: in_letters(
        wordcheck.load({"system": "langevin", "solvers": {"O": "euler"}, "sequence": "B A O"}), 4
    ),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_each_word_that_a_table_prints_can_be_typed_in(name):
    method = SYSTEMS[name]()
    alphabet, folder = method.system.alphabet, Folder(scope_of(method))
    printed = set()
    for grade in range(1, 9 if name == "long words" else 5):
        for word in map(alphabet.spell, alphabet.words(grade)):
            assert spelled(folder.spell(word), method) == " ".join(word)
            printed.add(folder.folded(word, ())[0])
    assert name != "solvers" or ("O.1_i",) in printed
    for pattern in printed:
        text = " ".join(pattern)
        for typed in (text, "".join(pattern), formula(text).replace(r"\mu ", "mu")):
            assert folder.folded(spelled(typed, method).split(), ())[0] == pattern, typed


def test_a_family_of_a_solver_is_explained():
    method = {"system": "langevin", "solvers": {"O": "euler"}, "sequence": "B A O"}
    assert (
        wordcheck.explain(method, "O.1_ia").formulas == wordcheck.explain(method, "O.1 a").formulas
    )
