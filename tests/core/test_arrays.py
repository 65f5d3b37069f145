from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pytest

from zsheet.core.arrays import SHARED, PerRow
from zsheet.core.ranking import first_best, in_order, is_better, places


class Named(NamedTuple):
    values: np.ndarray


@dataclass(frozen=True)
class Holder(PerRow):
    by_row: Any
    common: Any = field(default=None, metadata=SHARED)


@pytest.mark.parametrize("wrap", [lambda each: [each], lambda each: {1: each}, Named])
def test_a_container_is_not_shared_between_rows_in_silence(wrap):
    values = np.arange(3)
    with pytest.raises(TypeError):
        Holder(wrap(values)).where(slice(1))
    container = wrap(values)
    some = Holder((values,), container).where(slice(1))
    assert some.common is container and some.by_row[0].tolist() == [0]


def test_keys_rank_as_python_compares_tuples():
    keys = np.random.default_rng(0).integers(0, 3, (3, 6, 200)).astype(float)
    for row in range(keys.shape[2]):
        entries = list(zip(*keys[..., row], strict=True))
        order = sorted(range(len(entries)), key=entries.__getitem__)
        assert first_best(keys)[row] == order[0]
        assert in_order(keys[..., row]).tolist() == order
        assert np.argsort(places(keys[..., row], np.zeros(6, int))).tolist() == order
        assert is_better(keys[:, 0], keys[:, 1])[row] == (entries[0] < entries[1])
