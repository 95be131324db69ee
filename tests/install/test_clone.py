"""Compiles Ambit from the git URL: once whole, and once as another project's library."""

import re

import pytest

from commands import examples, run
from using import assert_links_and_decides, assert_serves_with_console, serving

pytestmark = pytest.mark.clone

BUILD_SECONDS = 3600


@pytest.fixture(scope="module")
def prefix(git_url, tmp_path_factory):
    """Where a fresh clone was installed. The clone is moved away, so that nothing can still lead to it."""
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", git_url, "ambit", cwd=folder)
    run("make", cwd=folder / "ambit", timeout=BUILD_SECONDS)
    run("cmake", "--install", "build", "--prefix", folder / "prefix", cwd=folder / "ambit")
    (folder / "ambit").rename(folder / "moved")
    return folder / "prefix"


def test_the_installed_program_serves_with_the_console(prefix, tmp_path):
    with serving(prefix / "bin/ambit", tmp_path) as server:
        assert_serves_with_console(server)


def test_a_cmake_project_links_the_installed_library(prefix, tmp_path):
    assert_links_and_decides(tmp_path, examples("library.md", "cmake")[0], f"-DCMAKE_PREFIX_PATH={prefix}")


def test_a_cmake_project_fetches_the_library(git_url, tmp_path):
    project, fetching = examples("library.md", "cmake")[:2]
    commit = run("git", "ls-remote", git_url, "HEAD").split()[0]
    fetching = re.sub(r"GIT_REPOSITORY \S+ GIT_TAG \w+", f"GIT_REPOSITORY {git_url} GIT_TAG {commit}", fetching)
    project = re.sub(r"find_package\(Ambit .*\n", fetching, project)
    assert commit in project
    assert_links_and_decides(tmp_path, project, timeout=BUILD_SECONDS)
