"""The package installs in a fresh virtual environment outside the checkout, and has its types."""

import os
import re
import shutil
import sys
import tarfile
import zipfile

import pytest

from support.paths import BUILD, EXAMPLES, ROOT

# With these, ccache finds the objects of the release preset.
AS_THE_PRESET = ["build-dir=build", "cmake.define.CMAKE_COMPILE_WARNING_AS_ERROR=ON"]
USE = f"""
import sys, takt
assert takt.__file__.startswith(sys.prefix)
result = takt.simulate({str(EXAMPLES / "four-stages.yaml")!r}, routing=lambda decision: 0)
print(len(result.schedule), {{"numpy", "pandas", "gymnasium"}} & set(sys.modules))
"""


def built(pattern):
    (file,) = (BUILD / "dist").glob(pattern)
    return file


@pytest.fixture
def source(tmp_path):
    """The content of the source archive, from which `./dev wheel` builds the wheel."""
    with tarfile.open(built("*.tar.gz")) as archive:
        archive.extractall(tmp_path / "source")
    return next((tmp_path / "source").iterdir())


@pytest.fixture
def install_and_use(run, tmp_path):
    def call(*words):
        python = tmp_path / "venv/bin/python"
        environment = os.environ | {"CXX": "c++", "PYTHONPATH": ""}
        run(sys.executable, "-m", "venv", tmp_path / "venv")
        run(python, "-m", "pip", "install", *words, cwd=tmp_path, env=environment, timeout=1800)
        assert run(python, "-c", USE, cwd=tmp_path, env=environment).stdout == "160 set()\n"

    return call


def test_the_wheel_installs(install_and_use):
    install_and_use("--no-index", built("takt_shop-*.whl"))


def test_a_git_url_installs(install_and_use, run, tmp_path):
    """The repository is a copy of the working tree, so that it has the uncommitted changes too."""
    clone = tmp_path / "repository"

    def written(folder, names):
        return [n for n in names if folder == str(ROOT) and re.fullmatch(r"\.git|build.*|out", n)]

    shutil.copytree(str(ROOT), clone, ignore=written)
    git = ["git", "-C", clone, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy the tree"]):
        run(*git, *words)
    install_and_use(f"git+file://{clone}", *(f"--config-settings={s}" for s in AS_THE_PRESET))


def test_the_wheel_holds_the_package_alone_and_links_no_server_library(run, tmp_path):
    with zipfile.ZipFile(built("*.whl")) as wheel:
        names = [name for name in wheel.namelist() if ".dist-info/" not in name]
        wheel.extractall(tmp_path)
    assert {"takt/py.typed", "takt/_core.pyi"} < set(names)
    assert [n for n in names if not re.fullmatch(r"takt/([\w.-]+\.(py|pyi|so|typed))?", n)] == []
    libraries = run("ldd", *tmp_path.glob("takt/*.so")).stdout
    assert "yaml-cpp" in libraries
    assert not re.search("zmq|protobuf|sqlite|libpq|systemd|modbus|mosquitto", libraries)


def test_missing_development_packages_are_named(run, source, tmp_path):
    hidden = [f"-DCMAKE_FIND_ROOT_PATH={tmp_path}", "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
    done = run("cmake", "-S", source, "-B", tmp_path / "b", "-DTAKT_PYTHON=ON", *hidden, status=1)
    assert re.search(r"sudo apt-get install .*libcctz-dev .*libyaml-cpp-dev", done.stderr)


def test_the_stubs_match_the_module(run, tmp_path):
    """Of nanobind's functions, stubtest can only see that they exist."""
    done = run(
        sys.executable, "-m", "mypy.stubtest", "--concise", "takt._core", cwd=tmp_path, status=1
    )
    assert {line.split(" ", 1)[1] for line in done.stdout.splitlines()} == {"is not a function"}


@pytest.mark.parametrize("first", ["import takt", ""])
def test_generated_protobuf_code_is_imported_beside_the_package(run, script, tmp_path, first):
    (tmp_path / "generated").mkdir()
    schemas = sorted(ROOT.glob("proto/takt/v1/*.proto"))
    run("protoc", f"-I{ROOT / 'proto'}", f"--python_out={tmp_path / 'generated'}", *schemas)
    done = script(f"""
        {first}
        import sys
        sys.path.insert(0, "generated")
        from takt.v1.frame_pb2 import Frame
        import takt
        print(Frame(version=1).version, takt.simulate.__name__)
    """)
    assert done.stdout == "1 simulate\n"
