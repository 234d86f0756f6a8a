"""Puts the library and the command into the wheel. The Makefile builds them."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Command, Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py

LIBRARY = "libspq.dylib" if sys.platform == "darwin" else "libspq.so"
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", "target")) / "release"


def copy_built(name: str, folder: Path) -> None:
    subprocess.run(["make", "wheel-parts"], check=True)
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(RELEASE / name, folder)


class WithLibrary(build_py):
    def run(self) -> None:
        super().run()
        copy_built(LIBRARY, Path(self.build_lib) / "spq")


class TheCommand(Command):
    """It stands for build_scripts, which would read the command as text."""

    build_dir: str | None

    def initialize_options(self) -> None:
        self.build_dir = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build", ("build_scripts", "build_dir"))

    def run(self) -> None:
        copy_built("spq", Path(str(self.build_dir)))

    def get_source_files(self) -> list[str]:
        return []


class ForOnePlatform(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class ForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    distclass=ForOnePlatform,
    scripts=["spq"],
    cmdclass={"build_py": WithLibrary, "build_scripts": TheCommand, "bdist_wheel": ForAnyPython},
    options={"build": {"build_base": "build/python"}},
)
