"""The packed completions and man page, in the programs that read them."""

import os
import re
from pathlib import Path

import pytest
from layout import COMPLETIONS, MANUAL
from town import attempt, lacking, output, tool


@pytest.fixture(scope="module")
def prefix(built, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    output("tar", "-xzf", built("*-linux-*.tar.gz"), "--strip-components=1", "-C", folder)
    return folder


@pytest.fixture
def user(prefix, tmp_path):
    """The environment of someone who has the prefix on their paths."""
    return {
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "XDG_DATA_DIRS": f"{prefix}/share",
        "HOME": str(tmp_path),
    }


def test_bash_completes_a_backend(prefix, user):
    library = Path("/usr/share/bash-completion/bash_completion")
    if not library.is_file():
        lacking("bash-completion")
    script = f"""
        . {library}; . "$1"
        COMP_LINE='fleetbound solve --backend lp' COMP_WORDS=(fleetbound solve --backend lp) COMP_CWORD=3
        COMP_POINT=${{#COMP_LINE}}
        __start_fleetbound; echo "${{COMPREPLY[@]}}"
    """
    assert output("bash", "-c", script, "bash", prefix / COMPLETIONS["bash"], **user) == "lpsolve\n"


def test_fish_completes_a_backend(user):
    script = "complete --do-complete 'fleetbound solve --backend lp'"
    assert output(tool("fish"), "-c", script, **user) == "lpsolve\n"


def test_zsh_finds_and_loads_the_completion(prefix, user):
    script = "fpath=($1 $fpath); autoload compinit; compinit -uD; autoload +X $_comps[fleetbound]"
    script += " && echo $_comps[fleetbound]"
    folder = (prefix / COMPLETIONS["zsh"]).parent
    assert output(tool("zsh"), "-fc", script, "zsh", folder, **user) == "_fleetbound\n"


def test_man_page_renders_every_command_without_a_warning(prefix):
    page = attempt(
        tool("man"), "--warnings", "--local-file", prefix / MANUAL, MANWIDTH="80", LC_ALL="C.UTF-8"
    )
    assert (page.returncode, page.stderr) == (0, "")
    offered = output(prefix / "bin/fleetbound", "__complete", "")
    commands = set(re.findall(r"^([a-z]+)\t", offered, re.MULTILINE)) - {"help"}
    assert set(re.findall(r"^   fleetbound ([a-z]+)", page.stdout, re.MULTILINE)) == commands
    assert "--time-limit TIME" in page.stdout
