"""The install asks for plutoprint only where it has a wheel."""

import pytest
from hatchling.metadata.core import ProjectMetadata
from hatchling.plugin.manager import PluginManager
from packaging import tags
from packaging.requirements import Requirement

from tests.support.files import REPOSITORY

GLIBC = ["manylinux_2_36_x86_64", "manylinux_2_28_x86_64", "manylinux2014_x86_64", "linux_x86_64"]


def dependencies(monkeypatch, built_on):
    monkeypatch.setattr(tags, "platform_tags", lambda: iter(built_on))
    metadata = ProjectMetadata(str(REPOSITORY), PluginManager())
    return [Requirement(each) for each in metadata.core.dependencies]


def platform(system, machine, darwin=None, python="3.11"):
    return {
        "sys_platform": system,
        "platform_machine": machine,
        "platform_version": f"Darwin Kernel Version {darwin}.1.0: Thu Oct 10" if darwin else "#1",
        "python_version": python,
        "python_full_version": f"{python}.0",
    }


# The newest release with a wheel, in the index's lists of the files of 0.22.0 and 0.23.0.
@pytest.mark.parametrize(
    ("environment", "release"),
    [
        (platform("linux", "x86_64"), "0.23.0"),
        (platform("linux", "x86_64", python="3.15"), "0.23.0"),
        (platform("linux", "x86_64", python="3.16"), None),
        (platform("linux", "aarch64"), None),
        (platform("win32", "AMD64"), "0.23.0"),
        (platform("win32", "ARM64"), None),
        (platform("darwin", "arm64", darwin=24), "0.23.0"),
        (platform("darwin", "arm64", darwin=23), "0.22.0"),
        (platform("darwin", "arm64", darwin=23, python="3.15"), None),
        (platform("darwin", "arm64", darwin=22), None),
        (platform("darwin", "x86_64", darwin=24), None),
    ],
)
def test_each_platform_gets_the_newest_wheel_or_none(monkeypatch, environment, release):
    lock = (REPOSITORY / "requirements.lock").read_text().splitlines()
    for requirements in (dependencies(monkeypatch, GLIBC), map(Requirement, lock)):
        chosen = [
            max(each.specifier.filter(["0.22.0", "0.23.0", "0.24.0"]))
            for each in requirements
            if each.name == "plutoprint" and each.marker.evaluate(environment)
        ]
        assert chosen == ([release] if release else [])


@pytest.mark.parametrize("platforms", [["musllinux_1_2_x86_64", "linux_x86_64"], GLIBC[2:]])
def test_musl_and_an_old_glibc_get_everything_else(monkeypatch, platforms):
    usual = {each.name for each in dependencies(monkeypatch, GLIBC)}
    assert usual - {each.name for each in dependencies(monkeypatch, platforms)} == {"plutoprint"}
