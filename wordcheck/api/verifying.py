"""`verify`."""

from wordcheck.analysis.verify import verification
from wordcheck.analysis.verify.tables import Listing, Tables
from wordcheck.analysis.verify.verdict import Verification
from wordcheck.api.loading import Given, NumberLike, about, depth_of_option, method_of, public
from wordcheck.engine.orders.order import KINDS, Kind
from wordcheck.errors import InputError
from wordcheck.report.verify.report import with_tables


def listing_for(
    max_weight: NumberLike | None, kind: str | None, all_words: bool, independent: bool
) -> Listing:
    if kind not in (None, *KINDS):
        raise InputError(f"kind must be 'strong' or 'weak', not {kind!r}")
    kinds = tuple(x for x in KINDS if kind in (None, x))
    return Listing(depth_of_option(max_weight), kinds, all_words, independent)


@public
def verify(
    method: Given,
    *,
    max_weight: NumberLike | None = None,
    kind: Kind | None = None,
    all_words: bool = False,
    independent: bool = False,
    effective: bool = False,
) -> Verification:
    """The order conditions and the orders of a method.

    The keywords act as `--max-weight`, `--kind`, `--all`, `--independent` and `--effective` do.

    >>> verify({"system": "generic", "sequence": "a b a", "expect": {"order": 2}}).ok
    True
    >>> verify("baoab")
    <Verification BAOAB: strong order 1, weak order 2, as claimed>
    """
    listing = listing_for(max_weight, kind, all_words, independent)
    loaded = method_of(method, written_out=False)
    verdict = verification.verify(loaded, listing.depth, effective)
    return about(with_tables(verdict, Tables(verdict.grounds.shown, listing)), loaded)
