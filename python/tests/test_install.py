"""From a fresh virtual environment outside the checkout."""

import re
import sys

import pytest


@pytest.mark.parametrize("source", ["wheel", "sdist"])
def test_the_first_example_and_the_command(source, repository, shell, tmp_path):
    requirement = next((repository / "target/wheels").glob("*.whl"))
    if source == "sdist":
        shell("maturin", "sdist", "--out", tmp_path, cwd=repository)
        requirement = next(tmp_path.glob("*.tar.gz"))
    shell(sys.executable, "-m", "venv", tmp_path / "env")
    programs = tmp_path / "env/bin"
    # What is tested here is the packaging, so the kernel is left unoptimised.
    unoptimised = {"CARGO_PROFILE_RELEASE_OPT_LEVEL": 0, "CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS": "true"}
    shell(
        programs / "pip",
        "install",
        requirement,
        CARGO_TARGET_DIR=repository / "target/consumers/install",
        **unoptimised,
    )

    (tmp_path / "first.txt").write_text(
        re.findall("```pycon\n(.*?)```", (repository / "docs/python.md").read_text(), re.DOTALL)[0]
    )
    assert "Test passed" in shell(programs / "python", "-m", "doctest", "-v", "first.txt", cwd=tmp_path)
    assert shell(programs / "logplast", "run", "--steps", "5", cwd=tmp_path).startswith("axis,time,e11")

    steel = repository / "examples/steel.toml"
    assert "mtest:" in shell(programs / "logplast", "behaviour", steel, "-o", "libsteel.so", cwd=tmp_path)

    # As an Abaqus user links, with no Rust.
    library, header, shims = (
        shell(programs / "logplast", "paths", part).strip() for part in ("library", "header", "shims")
    )
    assert library.startswith(str(tmp_path))
    link = [f"-L{library}", f"-Wl,-rpath,{library}", "-llogplast"]
    shell("gfortran", "-shared", "-fPIC", f"{shims}/umat.f", *link, "-Wl,--no-undefined", cwd=tmp_path)
    shell("cc", f"-I{header}", repository / "examples/c/shear.c", *link, "-lm", cwd=tmp_path)
    assert "ok: a batch" in shell(tmp_path / "a.out")
