"""Opens the OPC UA bridge's session, and explains a refused certificate or login."""

from __future__ import annotations

import contextlib
from pathlib import Path
from typing import Any

from asyncua import Client, ua
from asyncua.crypto import security_policies, uacrypto
from opcua_connection import Connection, RequestError
from opcua_output import BridgeError, Settings, write_finding


def read_file(settings: Settings, key: str) -> bytes:
    try:
        return Path(settings[key]).read_bytes()
    except OSError as error:
        raise BridgeError(
            "login" if key == "password_file" else "certificate",
            f"cannot read the {key} '{settings[key]}' ({error.strerror}); check the path, and "
            "that the user takt may read it",
        ) from error


def read_password(settings: Settings) -> str:
    try:
        return b"".join(read_file(settings, "password_file").splitlines()[:1]).decode()
    except UnicodeDecodeError:
        raise BridgeError("login", "the password_file is not UTF-8; save it as that") from None


async def load_key_or_certificate(settings: Settings, key: str) -> Any:
    content = read_file(settings, key)
    load = uacrypto.load_private_key if key == "key_file" else uacrypto.load_certificate
    try:
        return await load(content, extension="pem" if b"-----BEGIN" in content else "der")
    except (ValueError, TypeError) as error:
        wanted = "a private key that has no password" if key == "key_file" else "a certificate"
        raise BridgeError(
            "certificate",
            f"cannot use the {key} '{settings[key]}'; check that it is {wanted}, as PEM or DER",
        ) from error


async def set_security(client: Client, settings: Settings) -> str:
    """Returns what is wrong with `application_uri`, if anything. Some servers do not mind."""
    ours = await load_key_or_certificate(settings, "certificate_file")
    key = await load_key_or_certificate(settings, "key_file")
    theirs = await load_key_or_certificate(settings, "server_certificate_file")
    if ours.public_key().public_numbers() != key.public_key().public_numbers():
        raise BridgeError(
            "certificate", "the key_file does not belong to the certificate_file; check both paths"
        )
    mode = ua.MessageSecurityMode.SignAndEncrypt
    client.security_policy = security_policies.SecurityPolicyBasic256Sha256(theirs, ours, key, mode)
    client.uaclient.set_security(client.security_policy)

    x509, uris = uacrypto.x509, []
    with contextlib.suppress(x509.ExtensionNotFound, ValueError):
        names = ours.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        uris = names.get_values_for_type(x509.UniformResourceIdentifier)
    if client.application_uri in uris:
        return ""
    return (
        f"'application_uri' is {client.application_uri}, but the certificate_file names "
        f"{' and '.join(uris) or 'no URI'}; make them equal"
    )


def security_name(policy: str | None, mode: ua.MessageSecurityMode) -> str:
    if mode == ua.MessageSecurityMode.None_:
        return "no security"
    return f"{str(policy).rpartition('#')[2]} with {mode.name}"


async def check_endpoints(settings: Settings, policy: Any) -> None:
    """Raises an error if the server's endpoints do not suit the settings.

    Anyone could forge this list, so it is used only to explain a failure.
    """
    connection = Connection(settings)
    try:
        await connection.open()
        await connection.ask(connection.client.open_secure_channel())
        endpoints = await connection.ask(connection.client.get_endpoints())
    except (BridgeError, RequestError):
        return
    finally:
        connection.abort()
    wanted = security_name(policy.URI, policy.Mode)
    offers = [(security_name(e.SecurityPolicyUri, e.SecurityMode), e) for e in endpoints or []]
    certificates = [e.ServerCertificate or b"" for name, e in offers if name == wanted]
    is_secure = "certificate_file" in settings
    if offers and not certificates:
        offered = ", ".join(sorted({name for name, _ in offers}))
        if is_secure:
            text = f"does not offer {wanted}, but only {offered}; turn that on in the server"
        else:
            text = f"demands security ({offered}); set 'certificate_file', 'key_file' and "
            text += "'server_certificate_file'"
        raise BridgeError("certificate", f"{connection.server} {text}")
    # A server may send a chain, which begins with its own certificate.
    shown = [each.startswith(policy.peer_certificate or b"") for each in certificates if each]
    if is_secure and shown and not any(shown):
        raise BridgeError(
            "certificate",
            f"{connection.server} has another certificate than the server_certificate_file; "
            "check 'url', and export the certificate from the server again",
        )


def explain_no_session(connection: Connection, error: RequestError, uri_fault: str) -> BridgeError:
    server, status = connection.server, error.status
    if uri_fault and status == "BadCertificateUriInvalid":
        return BridgeError("certificate", f"{server} refuses Takt ({status}): {uri_fault}")
    if status.startswith("BadCertificate") or status == "BadSecurityChecksFailed":
        text = f"{server} rejects Takt's certificate ({status}); add the certificate_file to "
        text += "those that the server trusts, and check its dates and the server's clock"
        return BridgeError("certificate", f"{text}; also, {uri_fault}" if uri_fault else text)
    text = f"{server} opens no session ({error}); check its log and its limit on sessions"
    if connection.client.security_policy.host_certificate:
        text += ", and that it trusts the certificate_file"
    return BridgeError("link", text)


async def open_session(connection: Connection, settings: Settings) -> None:
    client, server = connection.client, connection.server
    uri_fault = await set_security(client, settings) if "certificate_file" in settings else ""
    user = settings.get("username")
    password = None if user is None else read_password(settings)
    await connection.open()
    try:
        await connection.ask(client.open_secure_channel())
        connection.has_session = True  # asyncua may fail after the server has created one
        await connection.ask(client.create_session())
    except RequestError as error:
        await connection.close()
        await check_endpoints(settings, client.security_policy)
        raise explain_no_session(connection, error, uri_fault) from error
    try:
        await connection.ask(client.activate_session(user, password))
    except RequestError as error:
        if not error.status.startswith(("BadUser", "BadIdentity")):
            raise explain_no_session(connection, error, uri_fault) from error
        if user:
            text = f"refuses the user '{user}' ({error}); check 'username' and the password_file"
        else:
            text = f"demands a login ({error}); set 'username' and 'password_file'"
        raise BridgeError("login", f"{server} {text}") from error
    if settings.get("test") is True:
        security = security_name(client.security_policy.URI, client.security_policy.Mode)
        write_finding("ok", "address", f"{server} answers")
        write_finding("ok", "certificate", f"the connection uses {security}")
        if uri_fault:
            write_finding("note", "certificate", f"{uri_fault}, because most servers demand that")
        login = f"the user '{user}'" if user else "a session without a login"
        write_finding("ok", "login", f"the server accepts {login}")
