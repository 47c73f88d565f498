"""What `scipy.sparse.save_npz` writes. An absent entry is no edge."""

import io
import zipfile

from degtree_core.costs.graph import check_edge_count
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import check_count
from degtree_core.model.instance import Instance
from degtree_core.tables.building import VertexList, of_matrix
from degtree_core.tables.options import ReadOptions
from degtree_core.tables.report import Report


def signature(members: dict[str, bytes]) -> bool:
    return {"format.npy", "shape.npy"} <= set(members)


def read(members: dict[str, bytes], options: ReadOptions, report: Report) -> Instance:
    import scipy.sparse  # slow to import

    stored = io.BytesIO()  # scipy reads only a whole archive
    with zipfile.ZipFile(stored, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    stored.seek(0)
    try:
        matrix = scipy.sparse.load_npz(stored)
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
    except Exception:  # numpy and scipy raise a dozen kinds of error for damaged data
        raise DegtreeError("its sparse matrix is damaged.") from None
    check_count(max(matrix.shape))
    check_edge_count(matrix.nnz // 2)
    return of_matrix(VertexList(matrix.shape[0]), matrix, options, report)
