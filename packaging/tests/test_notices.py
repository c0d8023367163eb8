"""The notices name what is in the programs, and what may not be linked stops the build."""

import re
import tarfile
from pathlib import Path

import pytest
from fetch_sources import copyleft_sources
from libraries import linked_archives, linked_libraries
from modules import licence_of, linked_modules, notices_between
from project import ROOT, PackagingError
from town import output


@pytest.fixture
def notices(built):
    return (built("licenses") / "NOTICES.txt").read_text()


def test_modules_are_those_that_the_program_records(built, notices):
    recorded = re.findall(r"^\tdep\t(\S+)\t(\S+)", output("go", "version", "-m", built("fleetbound")), re.M)
    listed = re.findall(r"^  (\S+/\S+) +(v\S+) ", notices, re.M)
    assert sorted(listed) == sorted(recorded) != []
    for path, _ in recorded:
        assert any((built("licenses") / "modules" / path).glob("[Ll][Ii][Cc]*")), path


def test_copyleft_libraries_come_with_their_terms_and_source(built, notices):
    sources = {source.partition("=")[0] for source in copyleft_sources(notices)}
    assert sources >= {"clp", "coinor-cbc", "coinor-cgl", "coinor-osi", "coinutils", "glibc", "lp-solve"}
    assert "zlib" not in sources
    assert "Eclipse Public License" in (built("licenses") / "libraries/coinor-cbc.txt").read_text()
    assert "LESSER GENERAL PUBLIC" in (built("licenses") / "common-licenses/LGPL-2.1").read_text()
    assert built("*-source.tar.gz").name in notices


def test_source_holds_all_that_relinking_needs(built):
    with tarfile.open(built("*-source.tar.gz")) as source:
        packed = {ROOT.joinpath(*Path(entry.name).parts[1:]): entry.mode for entry in source}
    kinds = ("GoFiles", "CgoFiles", "CFiles", "CXXFiles", "HFiles", "SFiles", "EmbedFiles")
    files = "".join(f'{{{{range .{kind}}}}}{{{{$.Dir}}}}/{{{{.}}}}{{{{"\\n"}}}}{{{{end}}}}' for kind in kinds)
    template = f"{{{{if and .Module .Module.Main}}}}{files}{{{{end}}}}"
    compiled = output("go", "list", "-deps", "-f", template, "./cmd/fleetbound", cwd=ROOT).splitlines()
    assert {*map(Path, compiled), ROOT / "go.sum"} - packed.keys() == set()
    assert packed[ROOT / "scripts/build-program"] == 0o755


def test_fonts_and_the_choice_of_freetype_licence():
    drawing = ["gonum.org/v1/plot", "gonum.org/v1/plot/vg/vgimg"]
    modules = {module.path: module for module in linked_modules(*drawing)}
    liberation = modules["codeberg.org/go-fonts/liberation"]
    assert "LiberationSerif-Regular" in liberation.fonts
    assert (liberation.licence, sorted(liberation.notices)) == ("BSD and OFL", ["LICENSE", "LICENSE-SIL"])
    freetype = modules["github.com/golang/freetype"]
    assert (freetype.licence, sorted(freetype.notices)) == ("FTL", ["LICENSE", "licenses/ftl.txt"])


def test_only_archives_that_gave_code_count():
    link_map = (
        "/lib/libm-2.36.a(s_sin.o)     /lib/libClp.a(ClpSimplex.o) (sin)\n"
        "/my lib/libClp.a(ClpSimplex.o)\n"
        "BLAS_ddot   0x8   /lib/libClp.a(myblas.o)\n"
        "LOAD /lib/libreadline.a\n"
    )
    assert [name for name, _ in linked_archives(link_map).values()] == ["GNU C Library", "CLP"]


@pytest.mark.parametrize(
    ("link_map", "cause"),
    [
        ("/lib/libreadline.a(readline.o)\n", "libreadline.a was linked"),
        ("/lib/libcholmod.a(cholmod_super.o)\n", "libcholmod.a was linked"),
        ("/lib/libc.a(assert.o)\n", "__assert_fail"),
        ("/home/made/liblpsolve55.a(lp_lib.o)\n", "from no Debian package"),
        ("", "names no archive"),
    ],
)
def test_a_link_that_cannot_be_shipped_is_refused(link_map, cause):
    with pytest.raises(PackagingError, match=cause):
        linked_libraries(link_map)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("COPYING", "GNU GENERAL\nPUBLIC LICENSE, and parts under the Apache License", "names the GPL"),
        ("LICENSE", "All rights reserved.", "no known licence"),
        ("README", "Apache License", "no known licence"),
    ],
)
def test_a_module_that_cannot_be_shipped_is_refused(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    with pytest.raises(PackagingError, match=cause):
        licence_of("example.org/module", tmp_path)


def test_notices_are_taken_only_from_linked_folders(tmp_path):
    for name in ("LICENSE", "used/NOTICE.txt", "used/license.go", "unused/COPYING"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert sorted(notices_between(tmp_path, tmp_path / "used")) == ["LICENSE", "used/NOTICE.txt"]
