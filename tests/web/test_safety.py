"""What the server refuses. Every request here goes to a server that the test has started on loopback."""

import json
import os
import re
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from awns_opt import write_instance
from awns_opt.formats.source import MAX_BYTES
from awns_opt.web import guard, server
from awns_opt.web.server import serving
from tests.support.cases import EXAMPLES, hard
from tests.support.page import command_serving, request

DIVORCE = EXAMPLES / "divorce.csv"
UNDO = json.dumps({"action": "undo"})
ROUTES = [("", None), ("page.js", None), ("case.json?of=1", None), ("act", UNDO), ("open?name=a&size=1", "x")]


@pytest.fixture
def address(mediator):
    with serving(mediator.open(DIVORCE).session, 0) as address:
        yield address


def act(address, **message):
    return request(address, "act", json.dumps(message))


def test_it_listens_on_loopback_alone():
    with server._listener(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_every_address_needs_the_key(address):
    key = urlsplit(address).path.strip("/")
    for path, body in ROUTES:
        for root in ("/", f"/{key[:-1]}/", f"/{key}x/", f"/{key.swapcase()}/", "/%C3%A9/", f"/x/{key}/"):
            status, _, text = request(address, root + path, body)
            assert (status, "Pat" in text, key in text) == (403, False, False)
        assert request(address, path, body)[0] == 200


def test_each_server_has_a_long_key_of_its_own(address, mediator):
    with serving(mediator.session, 0) as other:
        keys = {urlsplit(each).path for each in (address, other)}
    assert len(keys) == 2 and min(map(len, keys)) > 32


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.com"},
        {"Host": "example.com:{port}"},
        {"Host": "127.0.0.1"},
        {"Host": "127.0.0.1:{port}.example.com"},
        {"Origin": "http://example.com"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "https://127.0.0.1:{port}"},
    ],
)
def test_another_host_or_origin_is_refused(headers, address):
    headers = {name: value.format(port=urlsplit(address).port) for name, value in headers.items()}
    assert {request(address, path, body, headers)[0] for path, body in ROUTES} == {403}


def test_its_own_names_are_accepted(address):
    host = f"localhost:{urlsplit(address).port}"
    assert request(address, "act", UNDO, {"Host": host, "Origin": f"http://{host}"})[0] == 200


def test_no_request_names_a_file_to_read(address, tmp_path):
    (secret := tmp_path / "secret.csv").write_text("Item,Kept,Hidden\na,1,2\n")
    paths = [f"../../../../../..{secret}", f"static/..%2f..{secret}", "../app.py", "examples/divorce.csv"]
    assert {request(address, path)[0] for path in paths} == {404}
    answers = [
        act(address, action="open_example", name=f"../../../../../..{secret.with_suffix('')}"),
        request(address, f"open?name={secret}&size=0", b""),
    ]
    assert "nknown example" in answers[0][2] and "it is empty" in answers[1][2]
    assert not any("Kept" in text for _, _, text in answers)


@pytest.mark.parametrize("path", ["open?name=a.csv&size=1", "act"])
def test_a_large_body_is_refused_by_its_length_before_any_of_it_is_sent(path, address):
    status, _, text = request(address, path, headers={"Content-Length": str(MAX_BYTES + 1)}, method="POST")
    assert (status, "larger than 64 MB" in text) == (413, True)


def test_a_body_of_no_stated_length_is_refused_as_it_passes_the_limit(address, monkeypatch):
    monkeypatch.setattr(guard, "MAX_BYTES", 1000)
    parts = urlsplit(address)
    with socket.create_connection((parts.hostname, parts.port), timeout=60) as connection:
        head = f"POST {parts.path}act HTTP/1.1\r\nHost: {parts.netloc}\r\nTransfer-Encoding: chunked\r\n\r\n"
        connection.sendall(
            head.encode() + b"300\r\n" + b"x" * 0x300 + b"\r\n300\r\n" + b"x" * 0x300 + b"\r\n"
        )
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_the_readers_limits_hold_for_an_upload_and_for_a_cell(address):
    table = b"Item,A,B\n" + b"x,1,1\n" * 100_200
    assert "more than 100,000 items" in request(address, f"open?name=a.csv&size={len(table)}", table)[2]
    assert (
        "which is the limit" in act(address, action="type_cell", sheet=0, row=10**9, column=1, value="x")[2]
    )


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("act", "{"),
        ("act", "[" * 100_000),
        ("act", "[]"),
        ("act", '{"action": "checked_options"}'),
        ("act", '{"action": "go"}'),
        ("act", '{"action": "go", "step": 3}'),
        ("act", '{"action": "open_pasted", "fields": {"pasted": 3}}'),
        ("open", "x"),
        ("open?name=a&size=2", "x"),
    ],
    ids=lambda text: text[:30],
)
def test_what_the_page_cannot_have_sent(path, body, address):
    assert request(address, path, body)[0] == 400
    assert "Pat (60%)" in request(address)[2]


def test_the_headers_of_the_page_and_of_a_document(address):
    act(address, action="go", step="home")
    while "of=" not in (found := re.search(r'href="(agreement[^"]*)"|$', request(address, "?seen=0")[2])[0]):
        time.sleep(0.02)
    link = found.split('"')[1]
    for path in ("", link, "/"):
        headers = request(address, path)[1]
        policy = headers["content-security-policy"]
        assert policy.startswith("default-src 'none'") and "frame-ancestors 'none'" in policy
        assert ("unsafe-inline" in policy, "script-src" in policy) == (path == link, path != link)
        assert (headers["cache-control"], headers["set-cookie"]) == ("no-store", None)
    act(address, action="set_amount", key="cash", value="1")
    assert request(address, link)[0] == 409


def test_a_port_in_use(awns):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, out, err = awns("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert (code, out) == (2, "")
    assert re.fullmatch(r"error: cannot listen on port \d+: .*; choose another, or leave out --port\n", err)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["missing.csv"], "missing.csv: cannot read it"), (["--budget", 1], "no file is given")],
)
def test_bad_arguments_are_refused_before_it_listens(arguments, cause, awns):
    code, out, err = awns("serve", *arguments)
    assert (code, out, cause in err) == (2, "", True)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_it_writes_no_file_and_ctrl_c_ends_it_and_its_worker_during_a_solve(tmp_path):
    write_instance(hard(), tmp_path / "hard.json")
    (home := tmp_path / "home").mkdir()
    # Matplotlib keeps a list of the machine's fonts, which says nothing of any case.
    fonts = os.environ.get("MPLCONFIGDIR") or str(Path.home() / ".cache" / "matplotlib")
    environment = os.environ | {"HOME": str(home), "TMPDIR": str(home), "MPLCONFIGDIR": fonts}
    # A job that a shell runs in the background inherits that Ctrl-C is ignored.
    heeding = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with command_serving(DIVORCE, cwd=home, env=environment, preexec_fn=heeding) as (process, address):
        act(address, action="go", step="home")
        while "proof.json" not in request(address)[2]:
            time.sleep(0.05)
        data = (tmp_path / "hard.json").read_bytes()
        request(address, f"open?name=hard.json&size={len(data)}", data)
        act(address, action="search_again", fields={"seconds": "600"})
        assert "Searching for a plan" in act(address, action="go", step="choose")[2]
        children = "".join(each.read_text() for each in Path(f"/proc/{process.pid}/task").glob("*/children"))
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), "Traceback" in process.stderr.read()) == (0, False)
    assert [Path("/proc", child).exists() for child in children.split()] == [False]
    assert list(home.iterdir()) == []


def test_a_request_that_waits_for_news_is_answered_when_the_server_ends(mediator, caplog):
    with ThreadPoolExecutor() as pool, serving(mediator.session, 0) as address:
        request(address)
        waiting = pool.submit(request, address, f"?seen={mediator.session.version}")
        time.sleep(0.3)
    assert (waiting.result()[0], caplog.text) == (200, "")
