"""Builds the wheel with maturin, after putting the shared library, the header and the shims into the package."""

import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin
from maturin import build_sdist, get_requires_for_build_sdist, get_requires_for_build_wheel

__all__ = ["build_sdist", "build_wheel", "get_requires_for_build_sdist", "get_requires_for_build_wheel"]

FILES = Path("python/logplast/files")


def _libraries() -> list[Path]:
    if shutil.which("cargo") is None:
        raise SystemExit("logplast is built with Rust 1.89 or later, and cargo is missing; or install a wheel")
    packages = "--package logplast --package logplast-behaviour"
    command = f"cargo build --release --locked {packages} --message-format json-render-diagnostics"
    output = subprocess.run(command.split(), check=True, stdout=subprocess.PIPE).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    ours = [it for it in messages if it.get("target", {}).get("name") in ("logplast", "logplast_behaviour")]
    built = [name for it in ours for name in it["filenames"]]
    return [Path(name) for name in built if name.endswith((".so", ".dylib", ".dll", ".dll.lib"))]


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    shutil.rmtree(FILES, ignore_errors=True)
    try:
        shutil.copytree("include", FILES / "include")
        shutil.copytree("fortran_shim", FILES / "fortran_shim")
        if os.name == "posix":
            subprocess.run(["bash", "scripts/shims", FILES / "fortran_shim"], check=True)
        for library in _libraries():
            shutil.copy(library, FILES)
        return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))
    finally:
        shutil.rmtree(FILES, ignore_errors=True)
