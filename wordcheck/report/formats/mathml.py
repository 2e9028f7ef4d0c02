"""Formulas in MathML."""

from html import escape

from wordcheck.report.formats.formulas import FormulaNode, tree_of
from wordcheck.report.formats.typesetting import GREEK, Typesetter

_MATH = '<math style="font-size:1.15em">'
_THIN = '<mspace width="0.17em"></mspace>'


class _MathML(Typesetter):
    def symbol(self, name: str) -> str:
        tag = "mn" if name[:1].isdigit() else "mi"
        return f"<{tag}>{escape(GREEK.get(name, name))}</{tag}>"

    def sign(self, sign: str) -> str:
        if sign in ("*", " "):
            return _THIN
        tight = ' stretchy="false" lspace="0" rspace="0"' if sign in "()[]⟨⟩/∂" else ""
        return f"<mo{tight}>{ {'-': '−', '..': ','}.get(sign, sign) }</mo>"

    def script(self, base: str, below: str = "", above: str = "") -> str:
        tag = "msub" if below else "msup"
        return f"<{tag}><mrow>{base}</mrow><mrow>{below or above}</mrow></{tag}>"

    def fraction(self, above: str, below: str) -> str:
        return f"<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac>"

    def root(self, inside: str) -> str:
        return f"<msqrt>{inside}</msqrt>"


def formula(text: str) -> str:
    """Each term of a sum is set on its own, since a browser breaks no line inside one."""
    if not (tree := tree_of(text)):
        return escape(text)
    pairs = zip(tree.signs, tree.args, strict=True) if tree.kind == "sum" else [("", tree)]
    terms = (FormulaNode("sum", "", (term,), (sign,)) for sign, term in pairs)
    return " ".join(
        f"{_MATH}{'<mi></mi>' if k else ''}{_MathML()(x)}</math>" for k, x in enumerate(terms)
    )
