"""A processor, as a method file writes it."""

from collections.abc import Iterator
from itertools import count

from wordcheck.algebra.functions import notation
from wordcheck.algebra.numbers import printing
from wordcheck.algebra.words.alphabet import weight_of
from wordcheck.algebra.words.lie import spell, standard_bracket
from wordcheck.analysis.scope import digits_for, new_letters
from wordcheck.analysis.verify.claims import bound_text
from wordcheck.engine.merits.effective import Effective
from wordcheck.model.method import Method
from wordcheck.report.formats.sheet import Line


def processor_lines(found: Effective, stage: str, method: Method) -> Iterator[Line]:
    start, digits = f"Effective order {bound_text(found.order, found.sharp)}", digits_for(method)
    alphabet, fields = found.basis.alphabet, found.basis.fields
    terms = {
        spell(standard_bracket(word), alphabet.names): printing.product(
            c, [printing.power("h", weight_of(alphabet.grade(word)))], (), digits
        )
        for word, c in found.terms.items()
    }
    if not terms:
        yield Line(f"{start}: no processor {'helps' if found.sharp else 'was found to help'}.")
    elif found.is_in_brackets:
        yield Line(f"{start}, with this stage as its `processor`:")
        yield Line(stage, kind="code")
    elif fields and (powers := found.as_map()):
        names = {part.name for part in method.parts}
        part = next(name for k in count() if (name := f"P{k or ''}") not in names)
        yield Line(
            f"{start}, with `processor: {part}`. Add the part `{part}: [{alphabet.names[0]}]` to "
            "`split`, and this to `solvers`:"
        )
        changes = {
            x: [
                notation.times(printing.power("dt", n), f[k], digits)
                for n, f in powers.items()
                if f[k]
            ]
            for k, x in enumerate(fields.state)
        }
        lines = (
            f'{x}: "{printing.total([x, *change])}"' for x, change in changes.items() if change
        )
        yield Line(f"{part}: [{{{', '.join(lines)}}}]", kind="code")
    else:
        total = printing.total(f"{c}*{bracket}" for bracket, c in terms.items())
        yield Line(
            f"{start}. The processor is the flow of {total}, which no stage of a file can give."
        )
        system = found.basis.system
        for letter in new_letters(system, found.terms):
            for text in notation.vector_text(letter.field or {}).values():
                yield Line(f"{letter.name} is {text}.", kind="indented")
