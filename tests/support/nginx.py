"""Debian's nginx as a reverse proxy on loopback, and certificates for TLS."""

import ssl
import subprocess

from support.cells import is_listening
from support.paths import BUILD
from support.plants import free_port
from support.shops import until

NGINX = BUILD / "tools/usr/sbin/nginx"
PROXY_PARAMS = BUILD / "tools/etc/nginx/proxy_params"


class Certificate:
    """A self-signed certificate for these IP addresses. `client` is a context that trusts it."""

    def __init__(self, stem, *addresses):
        self.file, self.key = stem.with_suffix(".crt"), stem.with_suffix(".key")
        names = ",".join(f"IP:{address}" for address in ("127.0.0.1", *addresses))
        command = ["openssl", "req", "-x509", "-nodes", "-days", "1", "-subj", "/CN=takt"]
        command += ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"]
        command += ["-addext", f"subjectAltName={names}", "-out", self.file, "-keyout", self.key]
        subprocess.run(command, check=True, capture_output=True)
        self.client = ssl.create_default_context(cafile=self.file)


class Nginx:
    """One process, which ends with the shop. Its address is known before it starts."""

    def __init__(self, shop):
        self.shop, self.port = shop, free_port()
        self.address = f"127.0.0.1:{self.port}"
        self.folder = shop.directory / f"nginx-{self.port}"
        self.folder.mkdir()
        (self.folder / "proxy_params").symlink_to(PROXY_PARAMS)

    def start(self, server):
        """Takes the text of a whole `server` block."""
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        temporary = "".join(f"{kind}_temp_path {self.folder};" for kind in kinds)
        file = self.folder / "nginx.conf"
        file.write_text(
            f"daemon off; master_process off; pid {self.folder}/pid; events {{}}\n"
            f"http {{ access_log off; {temporary}\n{server}\n}}\n"
        )
        with self.shop.log.open("a") as log:
            process = subprocess.Popen([NGINX, "-p", self.folder, "-c", file], stderr=log)
        self.shop.processes.append(process)
        until(lambda: process.poll() is not None or is_listening(self.port))
        assert process.poll() is None, self.shop.log.read_text()
        return self

    def serve(self, directives):
        return self.start(f"server {{ listen {self.address}; {directives} }}")
