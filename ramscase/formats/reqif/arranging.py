"""Brings a document's hierarchies and relations in line with the clauses."""

from collections import Counter
from collections.abc import Sequence
from hashlib import sha256

from ..errors import FormatError
from . import limits
from .identifiers import unused
from .model import (
    OWN,
    RELATION_TYPE,
    SPECIFICATION_TYPE,
    Clause,
    Document,
    Node,
    Relation,
    Specification,
    SpecType,
    walk,
)


def own_identifier(*parts: str) -> str:
    """The same in every export, so that the recipient's tool updates and does not duplicate."""
    return OWN + sha256(repr(parts).encode()).hexdigest()[:24]


def own_type(document: Document, kind: str, name: str) -> SpecType:
    identifier = own_identifier(kind, name)
    for spec_type in document.types:
        if spec_type.identifier == identifier:
            return spec_type
    document.types.append(SpecType(identifier, name, kind=kind))
    return document.types[-1]


def check_parents(clauses: dict[str, Clause]) -> None:
    depths: dict[str, int] = {}
    for start in clauses:
        path: dict[str, None] = {}
        current = start
        while current in clauses and current not in depths:
            if current in path:
                cycle = [*list(path)[list(path).index(current) :], current]
                names = " → ".join(clauses[name].ref or name for name in cycle)
                raise FormatError(f"The parents form a cycle: {names}. Remove one of these links.")
            path[current] = None
            current = clauses[current].parent
        for depth, name in enumerate(reversed(path), depths.get(current, 0) + 1):
            depths[name] = depth
        if depths[start] > limits.MAX_LEVELS:
            raise FormatError(
                f'Clause "{clauses[start].ref or start}" is nested more than '
                f"{limits.MAX_LEVELS} levels deep. Flatten the hierarchy."
            )


def arrange(
    document: Document, names: Sequence[str], clauses: dict[str, Clause], old: dict[str, Clause]
) -> list[tuple[str, str, str]]:
    """Move only what has moved. Returns the parent links that no hierarchy can hold."""
    first: dict[str, Node] = {}
    moved = {
        key: clause
        for key, clause in clauses.items()
        if key not in old
        or (clause.parent, clause.specification) != (old[key].parent, old[key].specification)
    }

    def pruned(nodes: list[Node]) -> list[Node]:
        kept = []
        for node in nodes:
            if node.object not in clauses:
                kept += pruned(node.children)
                continue
            if first.setdefault(node.object, node) is not node or node.object not in moved:
                kept.append(node)
            node.children = pruned(node.children)
        return kept

    specifications: dict[str, Specification] = {}
    for name, specification in zip(names, document.specifications, strict=True):
        specification.children = pruned(specification.children)
        specifications.setdefault(name, specification)
    for clause in moved.values():
        first.setdefault(
            clause.identifier,
            Node(own_identifier("node", clause.identifier), object=clause.identifier),
        )
    links = []
    for clause in moved.values():
        parent = clauses.get(clause.parent)
        if parent and clause.parent in first and clause.specification in ("", parent.specification):
            first[clause.parent].children.append(first[clause.identifier])
            continue
        if parent:
            links.append((clause.identifier, "Parent", clause.parent))
        name = clause.specification or document.title
        if name not in specifications:
            kind = own_type(document, SPECIFICATION_TYPE, "Specification").identifier
            specifications[name] = Specification(own_identifier("spec", name), name, type=kind)
            document.specifications.append(specifications[name])
        specifications[name].children.append(first[clause.identifier])
    positions = {key: position for position, key in enumerate(clauses)}
    for specification in document.specifications:
        holders: list[Specification | Node] = [specification, *walk(specification.children)]
        for holder in holders:
            # An object's second place has no position among the clauses, so it keeps its slot.
            own = [node for node in holder.children if first[node.object] is node]
            ordered = iter(sorted(own, key=lambda node: positions[node.object]))
            holder.children = [
                next(ordered) if first[n.object] is n else n for n in holder.children
            ]
    return links


def relate(
    document: Document,
    clauses: dict[str, Clause],
    old: dict[str, Clause],
    links: list[tuple[str, str, str]],
) -> None:
    wanted = Counter((key, *link) for key, clause in clauses.items() for link in clause.related)
    wanted |= Counter(links)
    dropped = old.keys() - clauses.keys()
    names = document.relation_names()
    kept = []
    for relation in document.relations:
        link = (relation.source, names[relation.type], relation.target)
        from_elsewhere = relation.source not in old and relation.source not in clauses
        if relation.target not in dropped and (wanted[link] > 0 or from_elsewhere):
            wanted[link] -= 1
            kept.append(relation)
    types = {name: identifier for identifier, name in names.items()}
    taken = {relation.identifier for relation in kept}
    for source, name, target in wanted.elements():
        if target not in dropped:
            if name not in types:
                types[name] = own_type(document, RELATION_TYPE, name).identifier
            identifier = unused(own_identifier("relation", source, name, target), taken)
            taken.add(identifier)
            kept.append(Relation(identifier, type=types[name], source=source, target=target))
    document.relations = kept
