"""Every relative link in the README, the docs and the examples leads to a file, and to a heading in it."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^ *(`{3,}).*?^ *\1 *$", re.MULTILINE | re.DOTALL)
CODE = re.compile(r"(`+)(?:(?!\n\n).)+?\1", re.DOTALL)
# Inline links and images, the definitions of reference links, and HTML.
TARGET = re.compile(r"""(?:\]\(|^\[[^\]\n]+\]: +|\b(?:href|src)=")([^\s)"]+)""", re.MULTILINE)


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    """As GitHub makes them. A heading that comes again gets a number."""
    found = set()
    for heading in re.findall(r"^#{1,6} +(.+?) *$", prose(page), re.MULTILINE):
        words = re.sub(r"\]\(.*?\)", "", heading).lower()
        anchor = plain = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{plain}-{repeats}"
        found.add(anchor)
    return found


def leads_somewhere(link, page, root):
    path, anchor = unquote(link.path), unquote(link.fragment)
    target = (page.parent / path).resolve() if path else page
    if not target.exists() or not target.is_relative_to(root):
        return False
    if target.is_dir():
        target /= "README.md"
    return not anchor or (target.suffix == ".md" and target.exists() and anchor in anchors(target))


def broken_links(page, root):
    links = map(urlsplit, TARGET.findall(CODE.sub("", prose(page))))
    return [link.geturl() for link in links if not (link.scheme or link.netloc or leads_somewhere(link, page, root))]


def test_every_link_resolves():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md"), *(ROOT / "examples").rglob("*.md")]
    broken = [f"{page.relative_to(ROOT)}: {link}" for page in sorted(pages) if "node_modules" not in page.parts
              for link in broken_links(page, ROOT)]
    assert not broken, "\n".join(broken)


def test_broken_links_are_told_from_sound_ones(tmp_path):
    root = tmp_path.resolve() / "checkout"
    root.mkdir()
    (tmp_path / "outside.md").touch()
    (root / "other.md").write_text("# `GET /v1/me`, again\n## Limits\n## Limits\n```sh\n# comment\n```\n")
    (root / "page.md").write_text("""# Top
[a](#top) [`b`](other.md#get-v1me-again) [c](other.md#limits-1) [d](.) [e](https://example.com/x) `[f](code.md)`
```
[g](fenced.md)
```
[h](#bottom) ![i](gone.png) [j
k](other.md#comment) [l](other.md#limits-2) [m](../outside.md) <img src="lost.png">
[n]: absent.md
""")
    assert broken_links(root / "page.md", root) == [
        "#bottom", "gone.png", "other.md#comment", "other.md#limits-2", "../outside.md", "lost.png", "absent.md"]
