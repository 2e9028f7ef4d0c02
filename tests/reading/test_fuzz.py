from collections import Counter

import pytest
from fuzz import outcome


@pytest.mark.long
def test_no_mutated_file_or_random_expression_crashes():
    outcomes = Counter(map(outcome, range(400)))
    assert outcomes["read"] > 40 and outcomes["refused"] > 40
