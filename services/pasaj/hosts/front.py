"""The desk's address, names and certificate, from the options that give them."""

import logging
import ssl
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509

from pasaj.files.errors import UserError
from pasaj.hosts.ports import ip_address, is_loopback
from pasaj.hosts.private import read_private
from pasaj.hosts.tls import host_names
from pasaj.supervision.api.front import Front

log = logging.getLogger(__name__)

_NOTICE = timedelta(days=30)


def read_front(listen: str, hosts: Sequence[str], certificate: Path | None, key: Path | None, plaintext: bool) -> Front:
    """It binds nothing."""
    address, names = str(ip_address(listen)), host_names(hosts, "--host")
    tls = None
    if certificate is not None:
        names += _names_in(certificate)
        tls = _context(certificate, key or certificate.with_suffix(".key"))
    elif key is not None:
        raise UserError("--key needs --certificate")
    elif not (plaintext or is_loopback(address)):
        raise UserError(
            f"--listen: {listen} is beyond loopback; add --certificate FILE ('pasaj init --desk HOST' makes one), "
            "or --allow-plaintext to do without"
        )
    return Front(address, tls, tuple(str(name.value).lower() for name in names))


def _names_in(path: Path) -> list[x509.GeneralName]:
    try:
        if not path.is_file():
            raise UserError(f"--certificate: {path}: no such file")
        certificate = x509.load_pem_x509_certificate(path.read_bytes())
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except OSError as error:
        raise UserError(f"--certificate: {path}: cannot be read: {error.strerror}") from None
    except ValueError:
        raise UserError(f"--certificate: {path}: not a certificate in PEM form") from None
    except x509.ExtensionNotFound:
        raise UserError(f"--certificate: {path}: names no host (subjectAltName), so no browser takes it") from None
    if (end := certificate.not_valid_after_utc) < datetime.now(UTC) + _NOTICE:
        log.warning("%s: browsers refuse this certificate after %s; renew it", path, end.date())
    return [name for name in names if isinstance(name, x509.DNSName | x509.IPAddress)]


def _context(certificate: Path, key: Path) -> ssl.SSLContext:
    def password() -> str:
        raise UserError(f"--key: {key}: has a password, which a service cannot ask for; keep it in clear, in mode 600")

    if not key.is_file() or read_private(key) is None:
        raise UserError(f"--key: {key}: no such file")
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password)
    except ssl.SSLError as error:
        cause = f" ({error.reason.lower().replace('_', ' ')})" if error.reason else ""
        raise UserError(f"--key: {key}: not a usable key for {certificate} in PEM form{cause}") from None
    return context
