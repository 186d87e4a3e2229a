"""Compile each module that has a .pxd file beside it. Where that fails, it runs interpreted."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the annotations are for mypy; the C types are in the .pxd files
}


class BuildAllOrNothing(build_ext):
    """Compiled modules call each other directly, so some cannot be used without the rest."""

    def run(self):
        self.parallel = os.cpu_count()
        try:
            super().run()
        except Exception as error:  # a missing compiler is reported in many ways
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []
            print(f"logicparse will run interpreted: {error}", file=sys.stderr)


def extensions():
    if os.environ.get("LOGICPARSE_INTERPRETED"):
        return []
    found = []
    optimise = [] if "-O0" in os.environ.get("CFLAGS", "").split() else ["-O3"]
    for declarations in sorted(Path("logicparse").rglob("*.pxd")):
        if "stands in for" in declarations.read_text("utf-8")[:300]:  # inline functions, and no module
            continue
        module = Extension(
            ".".join(declarations.with_suffix("").parts),
            [str(declarations.with_suffix(".py"))],
            extra_compile_args=[] if os.name == "nt" else [*optimise, "-g0"],
        )
        found += cythonize(module, compiler_directives=DIRECTIVES, build_dir="build/cython", quiet=True)
    return found


packages = [*find_packages(include=["logicparse*"]), "logicparse.rules"]
setup(packages=packages, ext_modules=extensions(), cmdclass={"build_ext": BuildAllOrNothing})
