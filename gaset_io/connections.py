"""Why a connection failed. Each client wraps the true cause in errors of its own."""

import ssl
from collections.abc import Iterator


def causes(error: BaseException | None) -> Iterator[BaseException]:
    """The error, and those that led to it."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or error.__context__


def certificate_fault(error: BaseException, variable: str = "SSL_CERT_FILE") -> str | None:
    """The cause and remedy, as a clause. `variable` is the one that the client reads."""
    if not any(isinstance(each, ssl.SSLCertVerificationError) for each in causes(error)):
        return None
    return (
        "its certificate is not trusted (behind a company’s proxy, or for a server of your own, "
        f"set {variable} to the file of its certificate authority)"
    )
