"""A static server for the built site."""

import contextlib
import socket
import sys
import webbrowser
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

_PORTS_TO_TRY = 20
# The system's own table of types is wrong for some of these on Windows.
_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".txt": "text/plain; charset=utf-8",
}


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = _TYPES

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """Keep the terminal for the address."""


class _Server(ThreadingHTTPServer):
    request_queue_size = 128  # A whole class opens the page at once.


def listen(folder: Path, port: int, *, network: bool) -> ThreadingHTTPServer:
    """A server on the first free port from `port`: on localhost alone, unless `network`."""
    for candidate in range(port, port + _PORTS_TO_TRY):
        with contextlib.suppress(OSError, OverflowError):
            return _Server(("" if network else "127.0.0.1", candidate), partial(_Handler, directory=folder))
    sys.exit(f"Cannot listen on any port from {port} to {port + _PORTS_TO_TRY - 1}. Choose one with --port.")


def serve(folder: Path, port: int, *, network: bool, open_browser: bool) -> None:
    """Serve the folder until interrupted."""
    if not (folder / "index.html").exists():
        sys.exit(f"{folder} holds no site. Run `python3 build.py` first.")
    with listen(folder, port, network=network) as server, contextlib.suppress(KeyboardInterrupt):
        address = f"http://localhost:{server.server_port}/"
        print(f"MAPF Lab is at {address} (Ctrl+C stops it)", flush=True)
        if network:
            print(
                f"In the room: http://{socket.gethostname()}:{server.server_port}/, or use this computer's IP"
            )
        if open_browser and sys.stdout.isatty():
            webbrowser.open(address)
        server.serve_forever()
