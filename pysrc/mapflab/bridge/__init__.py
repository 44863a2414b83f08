"""JSON in, JSON out, for the page. Private: web/src/python/protocol.ts has the shapes, which may change."""

from mapflab.bridge.job import Job

__all__ = ["Job"]
