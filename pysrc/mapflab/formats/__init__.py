"""One file a format, each with its reader and its writer; share links; and recognising files by content."""

from mapflab.formats.document import Document
from mapflab.formats.reading import NamedPlan, Opened, read_files, read_plans
from mapflab.formats.writing import FORMATS, Written, format_of, write_document

__all__ = [
    "FORMATS",
    "Document",
    "NamedPlan",
    "Opened",
    "Written",
    "format_of",
    "read_files",
    "read_plans",
    "write_document",
]
