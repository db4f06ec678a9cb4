"""Sorts a file's records into the model space, blocks and layers. Nothing else is kept, so no flaw in it matters."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import count

from ..._support.extras import require
from .fields import GEOMETRY_CODES
from .records import Record, read_records

DEFAULT_LAYER = "0"
_FOLLOWERS = {"POLYLINE": "VERTEX", "INSERT": "ATTRIB"}
_MODEL_SPACE, _PAPER_SPACE = ("*model_space", "$model_space"), ("*paper_space", "$paper_space")


@dataclass
class Entity:
    record: Record
    handle: str
    layer: str
    followers: list[Entity] = field(default_factory=list)
    """A POLYLINE's vertices, or an INSERT's attributes."""

    @property
    def kind(self) -> str:
        return self.record.name


@dataclass
class Block:
    record: Record
    entities: list[Entity] = field(default_factory=list)


@dataclass
class Document:
    model_space: list[Entity] = field(default_factory=list)
    blocks: dict[str, Block] = field(default_factory=dict)
    """By their names in lower case."""
    layers: list[Record] = field(default_factory=list)
    objects: dict[str, Record] = field(default_factory=dict)
    """By handle: the dictionaries and filters through which an INSERT is clipped."""
    flaws: list[str] = field(default_factory=list)


def _sections(data: bytes, flaws: list[str]) -> dict[str, list[Record]]:
    """The records of each section. Sections of one name are joined."""
    sections: dict[str, list[Record]] = {}
    current = None
    for record in read_records(data, flaws):
        if record.name in ("SECTION", "ENDSEC", "EOF"):
            if current is not None and record.name != "ENDSEC":
                flaws.append(f"the {current} section has no ENDSEC")
            elif current is None and record.name == "ENDSEC":
                flaws.append("an ENDSEC ends no section")
            current = record.get(2, "").strip().upper() if record.name == "SECTION" else None
            if current is not None:
                sections.setdefault(current, [])
            if current == "":
                flaws.append("a section has no name")
        elif current is None:
            flaws.append(f"a {record.name[:40]} is outside every section")
        else:
            sections[current].append(record)
    if current in ("ENTITIES", "BLOCKS"):
        raise ValueError(f"it has no complete {current} section ({flaws[0]})")
    if flaws and "ENTITIES" not in sections:
        raise ValueError(f"it has no complete ENTITIES section ({flaws[0]})")
    return sections


def _entities(records: list[Record], flaws: list[str]) -> list[Entity]:
    entities: list[Entity] = []
    leader = None
    for record in [*records, Record("ENDSEC", [])]:
        entity = Entity(record, record.get(5, ""), record.get(8, DEFAULT_LAYER))
        if leader and record.name == _FOLLOWERS[leader.kind]:
            leader.followers.append(entity)
            continue
        if record.name != "SEQEND":
            if leader and (leader.followers or leader.kind == "POLYLINE"):
                flaws.append(f"SEQEND is missing after {leader.kind} {leader.handle}".rstrip())
            entities.append(entity)
        leader = entity if record.name in _FOLLOWERS else None
    return entities[:-1]


def _add_blocks(document: Document, entities: list[Entity], owners: dict[str, str]) -> None:
    block = None
    for entity in entities:
        if entity.kind == "BLOCK":
            if block:
                document.flaws.append("a BLOCK has no ENDBLK")
            record = entity.record
            name = (record.get(2) or record.get(3) or owners.get(record.get(330), "")).lower()
            if name in document.blocks and name not in _MODEL_SPACE + _PAPER_SPACE:
                document.flaws.append(f"the block {name!r} is defined twice")
            block = document.blocks.setdefault(name, Block(record))
        elif entity.kind == "ENDBLK":
            block = None
        elif block:
            block.entities.append(entity)
        elif entity.kind in GEOMETRY_CODES:
            document.flaws.append(f"a {entity.kind} is outside every block")
    if block:
        document.flaws.append("a BLOCK has no ENDBLK")


def _is_on_paper(record: Record, owners: dict[str, str]) -> bool:
    """The owner decides, and else the flag. Reactors have the owner's group code too."""
    for code, value in record.tags:
        if code == 330 and (name := owners.get(value, "").lower()) in _MODEL_SPACE + _PAPER_SPACE:
            return name in _PAPER_SPACE
    return bool(record.get(67))


def _fill_in_handles(entities: list[Entity]) -> None:
    taken = {entity.handle for entity in entities}
    unused = (handle for number in count(1) if (handle := f"{number:X}") not in taken)
    for entity in entities:
        entity.handle = entity.handle or next(unused)


def load_document(data: bytes) -> Document:
    require("ezdxf", "dxf")  # Its absence is no fault of the file.
    document = Document()
    sections = _sections(data, document.flaws)
    tables = sections.get("TABLES", [])
    owners = {record.get(5, ""): record.get(2, "") for record in tables if record.name == "BLOCK_RECORD"}
    document.layers = [record for record in tables if record.name == "LAYER"]
    for record in sections.get("OBJECTS", []):
        if record.name in ("DICTIONARY", "SPATIAL_FILTER"):
            document.objects[record.get(5, "")] = record
    _add_blocks(document, _entities(sections.get("BLOCKS", []), document.flaws), owners)
    for name in _MODEL_SPACE:
        document.model_space += document.blocks[name].entities if name in document.blocks else []
    entities = _entities(sections.get("ENTITIES", []), document.flaws)
    document.model_space += [entity for entity in entities if not _is_on_paper(entity.record, owners)]
    _fill_in_handles(document.model_space)
    return document
