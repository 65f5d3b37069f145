"""Keep the page to the user's own browser tab.

Any site that the user has open can send requests to 127.0.0.1, or point a name of its own there.
"""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from zsheet import limits
from zsheet.core.wording import render
from zsheet.messages import page as messages
from zsheet.messages.message import Voice

ADDRESS = "127.0.0.1"
# The files of one drop, and the fields around them.
_MOST_BODY_BYTES = limits.PAGE_FILE_BYTES + 1_000_000
# The browser may load nothing from elsewhere, and no other site may frame the page. Vue compiles
# its templates, so it needs `eval`.
_SECURITY_POLICY = (
    "default-src 'self' data: blob:; style-src 'self' 'unsafe-inline' data:; "
    "script-src 'self' 'unsafe-inline' 'unsafe-eval'; frame-ancestors 'none'"
)


class LocalOnly:
    """An application that refuses other hosts and origins, on its websocket too."""

    def __init__(self, app: ASGIApp, port: int, voice: Voice) -> None:
        self.app = app
        self._voice = voice
        names = (ADDRESS, "localhost")
        # A browser leaves out the usual port.
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a request on, or refuse it."""

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message)["Content-Security-Policy"] = _SECURITY_POLICY
            await send(message)

        refusal = None if scope["type"] == "lifespan" else self._refusal(Headers(scope=scope))
        if refusal is None:
            await self.app(scope, receive, send_with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await refusal(scope, receive, send)

    def _refusal(self, headers: Headers) -> PlainTextResponse | None:
        host = headers.get("host", "").lower()
        if host not in self._hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return PlainTextResponse(render(messages.OTHER_ADDRESS, self._voice), 403)
        if "transfer-encoding" in headers:
            return PlainTextResponse(render(messages.UPLOAD_WITHOUT_SIZE, self._voice), 411)
        if int(headers.get("content-length", 0)) > _MOST_BODY_BYTES:
            return PlainTextResponse(render(messages.UPLOAD_TOO_LARGE, self._voice), 413)
        return None
