"""Write a ReqIF file of any size that StrictDoc accepts too.

python benchmarks/reqif_sample.py 10000 sample.reqif
strictdoc convert sample.reqif out
"""

import sys
from pathlib import Path

from ramscase.formats.reqif import Clause, updated, write_reqif


def sample(count: int) -> bytes:
    """Chapters of fifty objects; every tenth has a list and a relation."""
    clauses = []
    for number in range(count):
        clause = Clause(f"object-{number}", f"REQ-{number}", f"Door function {number}")
        if number % 50 == 0:
            clause.nature, clause.text = "heading", clause.title
        else:
            clause.parent = f"object-{number - number % 50}"
            clause.text = f"Door {number} shall stay locked while the train moves above 3 km/h."
            clause.attributes = {"Priority": ("High", "Low")[number % 2]}
        if number % 10 == 5:
            items = "<li>in <strong>normal</strong> mode</li><li>in degraded mode</li>"
            clause.markup = {"text": f"<p>{clause.text}</p><ul>{items}</ul>"}
            clause.related = [("Refines", f"object-{number - 1}")]
        clauses.append(clause)
    return write_reqif(updated([], clauses, {}, "Door specification"))


if __name__ == "__main__":
    Path(sys.argv[2]).write_bytes(sample(int(sys.argv[1])))
