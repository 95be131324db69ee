"""The Debian packages, unpacked, so that no test needs root."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from commands import examples, run
from using import assert_links_and_decides, assert_serves_with_console, serving

UNIT = "lib/systemd/system/ambit.service"


def field(deb, name):
    return run("dpkg-deb", "--field", deb, name).strip()


def test_the_units_command_serves_with_the_console(unpacked, tmp_path):
    command = shlex.split(re.search("^ExecStart=(.*)", (unpacked / UNIT).read_text(), re.MULTILINE)[1])
    program, *arguments = [f"{unpacked}{word}" if word.startswith("/") else word for word in command]
    with serving(program, tmp_path, arguments) as server:
        assert_serves_with_console(server)


def test_the_unit_is_valid_and_confined(unpacked, tmp_path):
    unit = tmp_path / "ambit.service"
    unit.write_text((unpacked / UNIT).read_text().replace("ExecStart=", f"ExecStart={unpacked}"))
    verified = subprocess.run(["systemd-analyze", "verify", "--man=no", unit], capture_output=True, text=True)
    # An unknown key is only a warning.
    assert (verified.returncode, "ambit.service" in verified.stderr) == (0, False), verified.stderr
    report = run("systemd-analyze", "security", "--offline=true", unit)
    assert float(re.search(r"exposure level for ambit.service: ([\d.]+)", report)[1]) <= 1.5


def test_a_cmake_project_links_the_library(unpacked, tmp_path):
    assert_links_and_decides(tmp_path, examples("library.md", "cmake")[0], f"-DCMAKE_PREFIX_PATH={unpacked}/usr")
    assert f"Ambit_DIR:PATH={unpacked}/" in (tmp_path / "build" / "CMakeCache.txt").read_text()


def test_the_plugin_is_where_its_example_says_and_is_not_switched_on(unpacked):
    example = (unpacked / "usr/share/doc/ambit-mosquitto/examples/ambit.conf").read_text()
    plugin = re.search("^plugin (.*)", example, re.MULTILINE)[1]
    assert "mosquitto_plugin_init" in run("nm", "--dynamic", "--defined-only", f"{unpacked}{plugin}")
    assert not (unpacked / "etc/mosquitto").exists()


def test_the_program_comes_with_its_manual_and_the_nginx_snippet(unpacked):
    assert (unpacked / "usr/share/doc/ambit/install.md").is_file()
    assert "auth_request" in (unpacked / "usr/share/doc/ambit/examples/nginx/ambit.conf").read_text()


@pytest.mark.parametrize("name, binary", [("ambit", "usr/bin/ambit"),
                                          ("ambit-mosquitto", "usr/lib/ambit/ambit_mosquitto.so")])
def test_a_package_depends_on_the_owner_of_each_library_that_it_loads(package, unpacked, name, binary):
    depends = {entry.split()[0] for entry in re.split("[,|]", field(package(f"{name}_*.deb"), "Depends"))}
    # A dependency may be a name that its package only provides.
    installed = run("dpkg-query", "--show", "--showformat=${binary:Package} ${Package} ${Provides}\n").splitlines()
    providers = [line.split()[0] for line in installed if depends & set(re.split("[ ,]", line))]
    provided = {Path(line).name for line in run("dpkg-query", "--listfiles", *providers).splitlines()}
    libraries = set(re.findall(r"NEEDED +(\S+)", run("objdump", "--private-headers", unpacked / binary)))
    assert "libc.so.6" in libraries
    assert libraries - provided == set()


def test_apt_can_meet_the_dependencies(package):
    names = ["ambit", "ambit-mosquitto", "libambit-dev"]
    plan = run("apt-get", "install", "--simulate", "--reinstall", *[package(f"{name}_*.deb") for name in names])
    assert set(names) <= set(re.findall(r"^Inst (\S+)", plan, re.MULTILINE))


@pytest.mark.parametrize("name", ["ambit", "ambit-mosquitto", "libambit-dev"])
def test_root_owns_every_file_and_only_root_may_write(package, name):
    lines = run("dpkg-deb", "--contents", package(f"{name}_*.deb")).splitlines()
    assert {tuple(line.split()[:2]) for line in lines} <= {
        (mode, "root/root") for mode in ["drwxr-xr-x", "-rwxr-xr-x", "-rw-r--r--"]}


def test_every_package_has_the_programs_version(package, unpacked):
    version = run(unpacked / "usr/bin/ambit", "--version").split()[-1]
    assert field(package("ambit_*.deb"), "Version") == version
    assert package("*.whl").name == f"ambit_client-{version}-py3-none-any.whl"
    assert package("*.tgz").name == f"ambit-client-{version}.tgz"
