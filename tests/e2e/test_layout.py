import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAYERS = ["model", "engine", "documents", "admin", "store", "service", "accounts", "follower", "http", "cli"]


def includes(path):
    return re.findall(r'^#include [<"](.+?)[>"]', path.read_text(), re.MULTILINE)


def test_a_layer_includes_none_above_it():
    assert sorted(LAYERS) == sorted(path.name for path in (ROOT / "src").iterdir() if path.is_dir())
    for height, layer in enumerate(LAYERS):
        for path in (ROOT / "src" / layer).rglob("*.[hc]*"):
            assert not {name.split("/")[0] for name in includes(path)} & set(LAYERS[height + 1:]), path


def test_public_headers_include_only_each_other_and_the_standard_library():
    names = {name for path in (ROOT / "include" / "ambit").iterdir() for name in includes(path)}
    assert "ambit/snapshot.h" in names
    assert [name for name in names if "." in name and not name.startswith("ambit/")] == []
