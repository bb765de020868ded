"""Whether strangers may be among the visitors."""

import ipaddress
import os

import streamlit as st


def is_public() -> bool:
    """Served beyond loopback. Behind a proxy only the host can tell, with GASET_PUBLIC=1."""
    if os.environ.get("GASET_PUBLIC") == "1":
        return True
    address = st.get_option("server.address") or ""  # none means every interface
    try:
        return not ipaddress.ip_address(address).is_loopback
    except ValueError:
        return address != "localhost"
