"""Raw records, as MRI.COM reads them."""

import pytest
from bulkflux import InputError, read_records
from numpy.testing import assert_array_equal
from support import write_records


@pytest.mark.parametrize("size", [4, 8])
@pytest.mark.parametrize("order", ["big", "little"])
@pytest.mark.parametrize("layout", [0, 1, 2])
def test_records(layout, order, size, tmp_path):
    path = tmp_path / "wind"
    values = write_records(path, layout, {"big": ">", "little": "<"}[order], size)
    right = {"units": "cgs", "sequential": layout > 0, "byte_order": order, "real_bytes": size}
    data = read_records(path, "wind", (3, 4), **right, missing=111.125)
    assert data.stress_v.chunks and data.stress_v.units == "dyn cm-2"
    assert_array_equal(data.stress_v, values[:, 1])
    assert int(data.stress_u.isnull().sum()) == 1
    with pytest.raises(InputError, match="other byte order"):
        read_records(
            path, "wind", (3, 4), **right | {"byte_order": "big" if order == "little" else "little"}
        )
    with pytest.raises(InputError, match="grid size"):
        read_records(path, "wind", (3, 3), **right, times=range(12))
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(InputError, match="truncated"):
        read_records(path, "wind", (3, 4), **right)
