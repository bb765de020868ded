from types import SimpleNamespace

import pytest

from gaset_ui.shared import hosting


@pytest.mark.parametrize(
    ("address", "is_public"),
    [
        *(("127.0.0.1", False), ("::1", False), ("localhost", False)),
        *((None, True), ("0.0.0.0", True), ("gaset.example", True)),
    ],
)
def test_only_loopback_is_private(monkeypatch, address, is_public):
    monkeypatch.setattr(hosting.st, "get_option", {"server.address": address}.get)
    assert hosting.is_public() == is_public
    monkeypatch.setenv("GASET_PUBLIC", "1")
    assert hosting.is_public()


def test_a_visitor_who_came_through_a_proxy_is_a_stranger(monkeypatch):
    monkeypatch.setattr(hosting.st, "get_option", {"server.address": "127.0.0.1"}.get)
    monkeypatch.setattr(hosting.st, "session_state", {})
    monkeypatch.setattr(hosting.st, "context", SimpleNamespace(headers={"X-Forwarded-For": "x"}))
    assert hosting.is_public()
