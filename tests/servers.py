"""A loopback server around any handler, with or without a certificate that nobody trusts."""

import ssl
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

SELF_SIGN = (
    "openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=127.0.0.1 "
    "-keyout key.pem -out certificate.pem"
)


class QuietHandler(BaseHTTPRequestHandler):
    def reply(self, status, headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def local_server(handler, certificate_in=None):
    """Gives its address. `certificate_in` is a folder for a self-signed certificate."""
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        if certificate_in:
            subprocess.run(SELF_SIGN.split(), cwd=certificate_in, check=True, capture_output=True)
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate_in / "certificate.pem", certificate_in / "key.pem")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http{'s' * bool(certificate_in)}://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
