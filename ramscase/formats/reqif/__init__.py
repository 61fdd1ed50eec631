"""ReqIF: `read_reqif`, then `flatten`; and back by `updated`, then `write_reqif(z)`."""

from .clauses import clauses_of, flatten, pictures_of
from .model import Clause, Document, Picture
from .reading import count_objects, is_reqif, read_reqif
from .updating import updated
from .writing import write_reqif, write_reqifz

__all__ = [
    "Clause",
    "Document",
    "Picture",
    "clauses_of",
    "count_objects",
    "flatten",
    "is_reqif",
    "pictures_of",
    "read_reqif",
    "updated",
    "write_reqif",
    "write_reqifz",
]
