"""The Protobuf messages of proto/, for a benchmark that reads frames or writes a journal."""

import functools
import importlib
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

PROTO = Path(__file__).resolve().parents[2] / "proto"


@functools.cache
def messages() -> dict[str, Any]:
    """Every top-level message class, by name."""
    files = sorted(PROTO.glob("takt/v1/*.proto"))
    with tempfile.TemporaryDirectory() as out:
        subprocess.run(["protoc", f"-I{PROTO}", f"--python_out={out}", *files], check=True)
        sys.path.insert(0, out)
        modules = [importlib.import_module(f"takt.v1.{file.stem}_pb2") for file in files]
        sys.path.remove(out)
    return {n: getattr(m, n) for m in modules for n in m.DESCRIPTOR.message_types_by_name}
