"""A private certificate authority, and a server's certificate from it."""

import ipaddress
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from pasaj.files.errors import UserError
from pasaj.hosts.private import read_private, write_private

_AUTHORITY_DAYS = 20 * 365
_DAYS = {"broker": 5 * 365, "desk": 2 * 365}  # some browsers refuse one that lasts much longer
_USES = {
    "broker": [ExtendedKeyUsageOID.SERVER_AUTH, ExtendedKeyUsageOID.CLIENT_AUTH],  # a cluster's members are both
    "desk": [ExtendedKeyUsageOID.SERVER_AUTH],
}
_SIGNS_CERTIFICATES = x509.KeyUsage(False, False, False, False, False, True, True, False, False)

_Key = ec.EllipticCurvePrivateKey


def host_names(hosts: Sequence[str], option: str) -> list[x509.GeneralName]:
    names: list[x509.GeneralName] = []
    for host in hosts:
        try:
            names.append(x509.IPAddress(ipaddress.ip_address(host)))
        except ValueError:
            try:
                name = host.encode("idna").decode()
                if not name.replace("-", "").replace(".", "").replace("_", "").isalnum():
                    raise ValueError(host) from None
            except ValueError:
                raise UserError(f"{option}: '{host}' is not a host name or an IP address") from None
            names.append(x509.DNSName(name))
    return names


def issue(server: str, authority: Path, certificate: Path, names: Sequence[x509.GeneralName]) -> datetime:
    """Writes a new certificate, and returns its end. Each file has its key beside it, as .key. The authority is made
    on first use and then kept, so a new certificate needs no change at any client."""
    issuer, issuer_key = _authority(authority, f"Pasaj {server} authority")
    key = ec.generate_private_key(ec.SECP256R1())
    made = (
        _begin(f"Pasaj {server}", key, _DAYS[server])
        .issuer_name(issuer.subject)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.ExtendedKeyUsage(_USES[server]), critical=False)
        .add_extension(x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key()), critical=False)
        .sign(issuer_key, hashes.SHA256())
    )
    _save(certificate, made, key)
    return min(made.not_valid_after_utc, issuer.not_valid_after_utc)


def _authority(path: Path, name: str) -> tuple[x509.Certificate, _Key]:
    if path.exists():
        try:
            known = x509.load_pem_x509_certificate(path.read_bytes())
            key = serialization.load_pem_private_key(read_private(path.with_suffix(".key")) or b"", None)
            if isinstance(key, _Key) and key.public_key() == known.public_key():
                return known, key
        except (ValueError, TypeError, OSError):
            pass
        raise UserError(f"{path}: unreadable, or without its key beside it; restore both, or delete both to start anew")
    key = ec.generate_private_key(ec.SECP256R1())
    made = (
        _begin(name, key, _AUTHORITY_DAYS)
        .issuer_name(_name(name))
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(_SIGNS_CERTIFICATES, critical=True)
        .sign(key, hashes.SHA256())
    )
    _save(path, made, key)
    return made, key


def _name(text: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, text)])


def _begin(subject: str, key: _Key, days: int) -> x509.CertificateBuilder:
    now = datetime.now(UTC)
    return (
        x509.CertificateBuilder()
        .subject_name(_name(subject))
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))  # a hut's clock may be behind
        .not_valid_after(now + timedelta(days=days))
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _save(path: Path, certificate: x509.Certificate, key: _Key) -> None:
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    write_private(path.with_suffix(".key"), secret.decode())
    write_private(path, certificate.public_bytes(pem).decode())
