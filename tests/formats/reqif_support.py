"""Small ReqIF files, and the other tools that judge our exports."""

import shutil
import subprocess
import sys
from functools import cache
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from PIL import Image

from ramscase.formats.reqif import clauses_of, read_reqif, write_reqif, write_reqifz

STATUS = "ReqIF-WF.SupplierStatus"
DEFINITIONS = f"""<DATATYPES><DATATYPE-DEFINITION-XHTML IDENTIFIER="rich"/>
<DATATYPE-DEFINITION-STRING IDENTIFIER="plain"/>
<DATATYPE-DEFINITION-ENUMERATION IDENTIFIER="states"><SPECIFIED-VALUES>
<ENUM-VALUE IDENTIFIER="agreed" LONG-NAME="Agreed"/></SPECIFIED-VALUES>
</DATATYPE-DEFINITION-ENUMERATION></DATATYPES>
<SPEC-TYPES><SPEC-RELATION-TYPE IDENTIFIER="link" LONG-NAME="Refines"/>
<SPECIFICATION-TYPE IDENTIFIER="module"/><SPEC-OBJECT-TYPE IDENTIFIER="type"><SPEC-ATTRIBUTES>
<ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="body" LONG-NAME="ReqIF.Text"><TYPE>
<DATATYPE-DEFINITION-XHTML-REF>rich</DATATYPE-DEFINITION-XHTML-REF></TYPE>
</ATTRIBUTE-DEFINITION-XHTML>
<ATTRIBUTE-DEFINITION-ENUMERATION IDENTIFIER="status" LONG-NAME="{STATUS}"><TYPE>
<DATATYPE-DEFINITION-ENUMERATION-REF>states</DATATYPE-DEFINITION-ENUMERATION-REF></TYPE>
</ATTRIBUTE-DEFINITION-ENUMERATION>"""
STRINGS = {"id": "ReqIF.ForeignID", "chapter": "ReqIF.ChapterName", "kind": "Object Type"}
STRINGS["modified"] = "ReqIF.ForeignModifiedOn"


def ref(holder, tag, name):
    return f"<{holder}><{tag}-REF>{name}</{tag}-REF></{holder}>"


def item(identifier, xhtml="", **strings):
    values = "".join(
        f'<ATTRIBUTE-VALUE-STRING THE-VALUE="{text}">'
        f"{ref('DEFINITION', 'ATTRIBUTE-DEFINITION-STRING', name)}</ATTRIBUTE-VALUE-STRING>"
        for name, text in strings.items()
    )
    if xhtml:
        values += (
            f"<ATTRIBUTE-VALUE-XHTML>{ref('DEFINITION', 'ATTRIBUTE-DEFINITION-XHTML', 'body')}"
            f'<THE-VALUE><div xmlns="http://www.w3.org/1999/xhtml">{xhtml}</div></THE-VALUE>'
            "</ATTRIBUTE-VALUE-XHTML>"
        )
    return (
        f'<SPEC-OBJECT IDENTIFIER="{identifier}"><VALUES>{values}</VALUES>'
        f"{ref('TYPE', 'SPEC-OBJECT-TYPE', 'type')}</SPEC-OBJECT>"
    )


def node(identifier, children=""):
    return (
        f'<SPEC-HIERARCHY IDENTIFIER="node">{ref("OBJECT", "SPEC-OBJECT", identifier)}'
        f"<CHILDREN>{children}</CHILDREN></SPEC-HIERARCHY>"
    )


def reqif(objects, links=(), **specifications):
    strings = "".join(
        f'<ATTRIBUTE-DEFINITION-STRING IDENTIFIER="{key}" LONG-NAME="{name}">'
        f"{ref('TYPE', 'DATATYPE-DEFINITION-STRING', 'plain')}</ATTRIBUTE-DEFINITION-STRING>"
        for key, name in STRINGS.items()
    )
    relations = "".join(
        f'<SPEC-RELATION IDENTIFIER="{a}-{b}">{ref("TYPE", "SPEC-RELATION-TYPE", "link")}'
        f"{ref('SOURCE', 'SPEC-OBJECT', a)}{ref('TARGET', 'SPEC-OBJECT', b)}</SPEC-RELATION>"
        for a, b in links
    )
    trees = "".join(
        f'<SPECIFICATION IDENTIFIER="{name}" LONG-NAME="{name}"><CHILDREN>{nodes}</CHILDREN>'
        f"{ref('TYPE', 'SPECIFICATION-TYPE', 'module')}</SPECIFICATION>"
        for name, nodes in specifications.items()
    )
    return (
        '<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"><CORE-CONTENT>'
        f"<REQ-IF-CONTENT>{DEFINITIONS}{strings}</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE></SPEC-TYPES>"
        f"<SPEC-OBJECTS>{objects}</SPEC-OBJECTS><SPEC-RELATIONS>{relations}</SPEC-RELATIONS>"
        f"<SPECIFICATIONS>{trees}</SPECIFICATIONS></REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>"
    ).encode()


def archive(files):
    buffer = BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as packed:
        for name, data in files.items():
            packed.writestr(name, data)
    return buffer.getvalue()


def png(colour="red"):
    buffer = BytesIO()
    Image.new("RGB", (2, 2), colour).save(buffer, "PNG")
    return buffer.getvalue()


@cache
def schema():
    folder = Path(pytest.importorskip("reqif").__file__).parent / "reqif_schema"
    return pytest.importorskip("xmlschema").XMLSchema(str(folder / "reqif.xsd"), allow="local")


def exported(document):
    """The clauses read back from an export, which must be valid."""
    schema().validate(BytesIO(write_reqif(document)))
    return clauses_of(read_reqif(write_reqifz(document), "export.reqifz"))


def values_by_reqif_package(data):
    bundle = pytest.importorskip("reqif.parser").ReqIFParser.parse_from_string(data.decode())
    result = {}
    for found in bundle.core_content.req_if_content.spec_objects:
        names = bundle.lookup.get_spec_type_by_ref(found.spec_object_type).attribute_map
        result[found.identifier] = {
            names[value.definition_ref].long_name: value.value for value in found.attributes
        }
    return result


def text_by_strictdoc(data, folder):
    command = shutil.which("strictdoc", path=Path(sys.executable).parent)
    command = command or shutil.which("strictdoc")
    if not command:
        pytest.skip("strictdoc is not installed")
    (folder / "export.reqif").write_bytes(data)
    subprocess.run([command, "convert", "export.reqif", "out"], cwd=folder, check=True)
    return "".join(path.read_text("utf-8") for path in (folder / "out").rglob("*.sdoc"))
