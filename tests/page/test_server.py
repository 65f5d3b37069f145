"""Who may reach the page, and how `serve` starts and ends."""

import http.client
import socket
import subprocess
import sys
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from page_support import served
from support import command, says
from zsheet import limits

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
SOCKET_PATH = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"


def response(port, path="/", method="GET", **headers):
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request(method, path, headers=headers)
        with connection.getresponse() as answer:
            return answer


def test_only_its_own_address_is_answered_and_nothing_is_left(tmp_path):
    with served(cwd=tmp_path, env={"TMPDIR": str(tmp_path)}, stderr=subprocess.PIPE) as (
        url,
        server,
    ):
        port = urlsplit(url).port
        assert urlsplit(url).hostname == "127.0.0.1"
        own = response(port)
        assert own.status == response(port, Host=f"localhost:{port}").status == 200
        assert "default-src 'self'" in own.getheader("Content-Security-Policy")
        assert response(port, SOCKET_PATH, Origin=url.rstrip("/"), **WEBSOCKET).status == 101
        for other in (
            {"Host": f"elsewhere.example:{port}"},
            {"Host": f"127.0.0.1.example:{port}"},
            {"Host": "127.0.0.1:1"},
            {"Origin": "http://elsewhere.example"},
            {"Origin": "http://127.0.0.1:1"},
            {"Origin": "null"},
        ):
            assert response(port, **other).status == 403
            assert response(port, SOCKET_PATH, **other, **WEBSOCKET).status == 403
        too_long = {"Content-Length": str(2 * limits.PAGE_FILE_BYTES)}
        assert response(port, method="POST", **too_long).status == 413

        server.terminate()
        assert server.stderr.read() == ""
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_port_in_use_is_refused(language):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = command("serve", "--no-browser", "--port", port, "--language", language, timeout=60)
    assert done.returncode == 2 and says(done.stderr, "port-unusable", language)


@pytest.mark.parametrize("content", [None, b"PK\x03\x04 broken"])
def test_a_file_that_cannot_be_read_is_named(tmp_path, content):
    if content:
        (tmp_path / "job.xlsx").write_bytes(content)
    done = command("serve", "job.xlsx", "--no-browser", "--port", 0, cwd=tmp_path, timeout=60)
    assert done.returncode == 2 and " job.xlsx" in done.stderr and "/" not in done.stderr


def test_without_the_extra_it_says_how_to_get_it():
    program = "import sys; sys.modules['nicegui'] = None; from zsheet.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", program, "serve"], capture_output=True, text=True)
    assert done.returncode == 2 and says(done.stderr, "page-not-installed")
