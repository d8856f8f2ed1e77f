"""Lets `takt.v1`, which protoc makes from Takt's schemas, be imported beside this package."""

import pkgutil
from collections.abc import Iterator


class PackagePath:
    """A `__path__` that also has every other folder of the package's name on `sys.path`.

    It looks again at each import, because a program may add the folder of its generated code later.
    """

    def __init__(self, own: list[str], name: str) -> None:
        self._own, self._name = own, name

    def __iter__(self) -> Iterator[str]:
        return iter(pkgutil.extend_path(self._own, self._name))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, index: int) -> str:
        return list(self)[index]

    def __repr__(self) -> str:
        return repr(list(self))
