"""Every relative link, anchor, picture and source path in the documents leads somewhere."""

import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
FENCED = re.compile(r"^ *```.*?^ *```$", re.MULTILINE | re.DOTALL)
CODE = re.compile(r"`([^`]+)`")
TARGET = re.compile(r'\]\(<?([^)\s>]+)|^\[[^\]]+\]: +(\S+)|(?:src|href)="([^"]+)"', re.MULTILINE)
SOURCE_SUFFIXES = {".h", ".cpp", ".proto", ".py", ".js", ".cmake", ".md"}
GENERATED_FOLDERS = {"build", "out"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """The anchors that GitHub gives to the page's headings, and those written as HTML."""
    text, seen = prose(page), Counter()
    found = set(re.findall(r'<a (?:id|name)="([^"]+)"', text))
    for heading in re.findall(r"^#+ +(.+)", text, re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", heading).strip().lower()
        slug = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        found.add(f"{slug}-{seen[slug]}" if seen[slug] else slug)
        seen[slug] += 1
    return found


def broken_links(page):
    broken = []
    for groups in TARGET.findall(CODE.sub("", prose(page))):
        link = urlsplit("".join(groups))
        if link.scheme or link.netloc:
            continue
        target = page.parent / unquote(link.path) if link.path else page
        has_anchor = link.fragment and target.suffix == ".md"
        if not target.exists() or (has_anchor and unquote(link.fragment) not in anchors(target)):
            broken.append(link.geturl())
    return broken


def is_source_path(word):
    """Whether it names a source file, or anything in one of the repository's folders.

    A word with capitals for a whole name, as in `bench/NAME.py`, is a placeholder. `coordinator/`
    is also a folder of a running shop, so there only the names of source files count.
    """
    if not re.fullmatch(r"\.?\w[\w.@-]*/[\w.@*/-]*", word) or re.search(r"\b[A-Z]{3,}", word):
        return False
    folder = word.split("/")[0]
    if folder in GENERATED_FOLDERS:
        return False
    in_repository = (ROOT / folder).is_dir() and folder != "coordinator"
    return in_repository or Path(word).suffix in SOURCE_SUFFIXES


def missing_paths(page):
    words = [word for code in CODE.findall(prose(page)) for word in code.split()]
    paths = [word.partition("::")[0] for word in words]
    return [path for path in paths if is_source_path(path) and not any(ROOT.glob(path))]


@each_page
def test_links_anchors_and_pictures_resolve(page):
    assert broken_links(page) == []


@each_page
def test_source_paths_exist(page):
    assert missing_paths(page) == []


def test_the_readme_links_to_every_page():
    readme = prose(ROOT / "README.md")
    assert [page.name for page in PAGES[1:] if f"]({page.relative_to(ROOT)})" not in readme] == []


def test_the_checks_find_what_is_broken(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# A `b`, c\n# Twice\n# Twice\n"
        "[good](#a-b-c) [good](page.md#twice-1) [good](https://example.org/none)\n"
        "[bad](#none) [`bad`](none.md) ![bad](none.png)\n"
        "`tests/conftest.py` `tests/*/` `bench/NAME.py` `build/none` `machine/saw`\n"
        "`agents/none.h` `none/agent.h` `takt sim examples/none.yaml`\n"
        "```\n[not a link](none)\n```\n"
    )
    assert broken_links(page) == ["#none", "none.md", "none.png"]
    assert missing_paths(page) == ["agents/none.h", "none/agent.h", "examples/none.yaml"]
