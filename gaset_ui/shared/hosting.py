"""Whether strangers may be among the visitors."""

import ipaddress
import os

import streamlit as st

PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")


def is_public() -> bool:
    """Served beyond loopback. A proxy need not announce itself, so the host can say so."""
    if os.environ.get("GASET_PUBLIC") == "1":
        return True
    if any(header in st.context.headers for header in PROXY_HEADERS):
        return True
    address = st.get_option("server.address") or ""  # none means every interface
    try:
        return not ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address != "localhost"
