"""Builds the shared library with CMake, and puts it into the Python package."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
BUILD = "build-wheel"
LIBRARY = "libwardrop.so.1"


def version() -> str:
    found = re.search(r"project\(\S+ VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))
    assert found
    return found[1]


class BuildLibrary(build_ext):
    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split(".")[:-1], LIBRARY)

    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            raise SystemExit("CMake is missing; docs/python.md lists what the build needs.")
        folder = ROOT / BUILD
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder)], check=True)
        subprocess.run(["cmake", "--build", str(folder), "--target", "wardrop", "--parallel", jobs],
                       check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / LIBRARY, target)


class WheelForAnyPython(bdist_wheel):
    """The library is loaded with ctypes, so one wheel serves every Python 3 on its platform."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=version(),
      ext_modules=[Extension("wardrop.library", sources=[])],
      cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
      options={"build": {"build_base": BUILD}})
