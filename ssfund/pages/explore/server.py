"""Serving an application on the loopback address, to the one page that knows its token."""

import base64
import errno
import hashlib
import re
import secrets
import socket
import sys
import threading
import time
import webbrowser
from contextlib import suppress

import uvicorn
from shiny import ui
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.routing import Mount, Router
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ssfund.core.errors import SsfundError

_LOOPBACK = "127.0.0.1"
# Shiny turns its spinners on by an inline script, and off by another. The page has its own sign.
NO_SPINNERS = ui.busy_indicators.use(spinners=False, pulse=False)


def _allowed_scripts() -> str:
    """Those two scripts by their hashes, as the only inline ones that the page may run."""
    scripts = re.findall("<script>(.*?)</script>", f"{ui.busy_indicators.use()}{NO_SPINNERS}")
    digests = (hashlib.sha256(script.encode()).digest() for script in scripts)
    return " ".join(f"'sha256-{base64.b64encode(digest).decode()}'" for digest in digests)


def guarded(app: ASGIApp, host: str, token: str) -> ASGIApp:
    """The application under /token/, for requests to this host from no other site's page."""
    inner, prefix = Router([Mount(f"/{token}", app)]), f"/{token}/".encode()
    policy = (
        f"default-src 'self'; connect-src 'self' ws://{host}; img-src data:; "
        f"script-src 'self' {_allowed_scripts()}; "
        "style-src 'self' 'unsafe-inline'; form-action 'none'; frame-ancestors 'none'"
    )

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        headers, is_socket = Headers(scope=scope), scope["type"] == "websocket"
        # A browser names the origin of every socket, but not of a plain request for a page.
        origins = headers.getlist("origin")
        is_ours = (
            headers.getlist("host") == [host]
            and (origins == [f"http://{host}"] or not (origins or is_socket))
            and secrets.compare_digest(scope["path"].encode()[: len(prefix)], prefix)
        )

        async def with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(
                    {"content-security-policy": policy, "referrer-policy": "no-referrer"}
                )
            await send(message)

        if is_ours:
            await inner(scope, receive, with_policy)
        elif is_socket:
            await send({"type": "websocket.close"})
        else:
            refusal = PlainTextResponse("Open the address that ssfund explore printed.", 403)
            await refusal(scope, receive, send)

    return guard


def serve(app: ASGIApp, port: int, opens_browser: bool) -> None:
    """Serve until Ctrl-C. Port 0 is any that is free."""
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "cannot be opened"
        raise SsfundError(f"--port {port} {cause}; give another, or leave it out") from None
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    host = _LOOPBACK if port == 80 else f"{_LOOPBACK}:{port}"  # as a browser writes it
    config = uvicorn.Config(
        guarded(app, host, token),
        lifespan="off",
        log_config=None,
        access_log=False,
        proxy_headers=False,
        timeout_graceful_shutdown=2,
    )
    server, address = uvicorn.Server(config), f"http://{host}/{token}/"
    # In a thread it leaves Ctrl-C to us, and works where an event loop runs, as in a notebook.
    thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
    with listener:
        thread.start()
        with suppress(KeyboardInterrupt):
            print(f"The page is at {address}\nPress Ctrl-C to end.", file=sys.stderr, flush=True)
            if opens_browser:
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            while thread.is_alive():
                time.sleep(0.2)
            raise SsfundError("the page's server stopped by itself")
        server.should_exit = True
        thread.join(10)
