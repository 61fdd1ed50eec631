"""The zip file: parse the parts that are asked for, and copy those that did not change."""

import copy
import io
import posixpath
import zipfile
from typing import Any, TypeAlias
from urllib.parse import unquote

from lxml import etree  # type: ignore[import-untyped, unused-ignore]

from ..tables import limits
from ..tables.xml_parts import refuse_doctype

Element: TypeAlias = Any  # lxml has no type information


def local(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def new_child(parent: Element, name: str, **attributes: str) -> Element:
    """Append an element in its parent's namespace, whichever prefix that has."""
    namespace, brace, _ = parent.tag.rpartition("}")
    return etree.SubElement(parent, namespace + brace + name, attributes)


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        limits.check_unpacked_size(sum(part.file_size for part in archive.infolist()))
        if any(part.flag_bits & 1 for part in archive.infolist()):
            limits.refuse_password()
        self._archive = archive
        self._parts = {part.filename.lower().replace("\\", "/"): part for part in archive.filelist}
        if len(self._parts) < len(archive.filelist):
            raise ValueError("two of its parts have the same name")
        self._replaced: dict[str, bytes] = {}

    def __contains__(self, path: str) -> bool:
        return path.lower() in self._parts

    def parse(self, path: str) -> Element:
        parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True)
        try:
            root = etree.fromstring(self._archive.read(self._parts[path.lower()]), parser)
        except etree.XMLSyntaxError as error:
            raise ValueError(f"{path} is not well-formed") from error
        if root.getroottree().docinfo.doctype:
            refuse_doctype()
        return root

    def relations(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that this one refers to, by id."""
        folder, name = posixpath.split(path)
        listing = f"{folder}/_rels/{name}.rels"
        found = {}
        for relation in self.parse(listing).iterfind("{*}Relationship") if listing in self else ():
            target = posixpath.join("/", folder, relation.attrib["Target"].replace("\\", "/"))
            target = posixpath.normpath(target).lstrip("/").replace("xl/xl/", "xl/")
            target = target if target in self else unquote(target)
            if target in self:
                found[relation.get("Id")] = (relation.attrib["Type"].rpartition("/")[2], target)
        return found

    def replace(self, path: str, root: Element) -> None:
        xml = etree.tostring(root.getroottree(), encoding="UTF-8", standalone=True)
        self._replaced[path.lower()] = xml

    def save(self) -> bytes:
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            archive.comment = self._archive.comment
            for path, part in self._parts.items():
                content = self._replaced.get(path) or self._archive.read(part)
                archive.writestr(copy.copy(part), content)
        return output.getvalue()
