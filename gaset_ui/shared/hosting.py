"""Whether strangers may be among the visitors."""

import ipaddress
import os

import streamlit as st

PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")


def is_public() -> bool:
    """Served beyond loopback. A proxy need not announce itself, so the host can say so."""
    if os.environ.get("GASET_PUBLIC") == "1":
        return True
    if _came_through_a_proxy():
        return True
    address = st.get_option("server.address") or ""  # none means every interface
    try:
        return not ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address != "localhost"


def _came_through_a_proxy() -> bool:
    """A script runs on after a disconnect, and then the request's headers read as empty."""
    session, headers = st.session_state, st.context.headers
    if headers:
        is_forwarded = any(header in headers for header in PROXY_HEADERS)
        session["is_proxied"] = session.get("is_proxied", False) or is_forwarded
    if "is_proxied" in session:
        return bool(session["is_proxied"])
    return st.context.url is not None  # a browser whose headers were never seen may be anyone's
