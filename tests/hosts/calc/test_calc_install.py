"""Installing in a LibreOffice profile, and the doctor's checks of it."""

import compileall
import json
import os
import shutil
import subprocess
import sys
import venv

import pytest

from jrp_xl.hosts.calc import checks, sources
from jrp_xl.hosts.calc import install as calc
from tests.samples import run


@pytest.mark.calc
def test_the_users_macros_toolbars_and_settings_survive(tmp_path):
    calc.run_soffice(tmp_path, "--terminate_after_init")
    (tmp_path / "user/basic/Standard/Module1.xba").write_text("the user's own")
    (tmp_path / sources.TOOLBAR).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / sources.TOOLBAR).with_name("custom_toolbar_1.xml").write_text("the user's own")

    def files():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    before = files()
    for _ in range(2):
        assert run("install", "calc", "--profile", tmp_path).exit_code == 0
    changed = [path for path, content in before.items() if path.read_bytes() != content]
    assert [(path.name, path.read_text().count("JrpXl")) for path in changed] == [("script.xlb", 1)]
    compileall.compile_dir(tmp_path / sources.SCRIPTS, quiet=1)
    run("uninstall", "--profile", tmp_path)
    assert files() == before and not (tmp_path / sources.SCRIPTS).exists()


@pytest.mark.calc
def test_formulas_work_with_a_virtual_environment_first_on_the_path(profile, tmp_path, monkeypatch):
    venv.create(tmp_path, symlinks=os.name == "posix")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"), prepend=os.pathsep)
    *_, last = checks.diagnoses(profile)
    assert last == (True, "LibreOffice: it computes a known formula.")


@pytest.mark.calc
def test_the_doctor_sees_a_broken_module_and_a_missing_toolbar(profile, tmp_path):
    broken = shutil.copytree(profile, tmp_path / "broken")
    (broken / sources.MODULE).write_text("")
    result = run("doctor", "--profile", broken)
    assert (result.exit_code, "a known formula gave" in result.stdout) == (1, True)
    (broken / sources.TOOLBAR).unlink()
    (diagnosis,) = checks.diagnoses(broken)
    assert (diagnosis.ok, diagnosis.text.endswith("jrp-xl install calc")) == (False, True)


def test_a_bridge_of_another_version_is_told_to_install_again():
    def reply(version):
        request = {"formula": "JRP_COST", "arguments": [[["Tape", 1000, 2, 10]], 30]}
        command = [sys.executable, "-m", "jrp_xl.hosts.calc_server", version]
        return json.loads(subprocess.check_output(command, input=json.dumps(request), text=True))

    assert reply(sources.version())["rows"] == [[pytest.approx(400)]]
    assert "jrp-xl install" in reply("0badf00d")["message"]


def test_the_version_changes_with_what_is_installed(monkeypatch):
    before = sources.version()
    monkeypatch.delitem(sources.FUNCTIONS, next(reversed(sources.FUNCTIONS)))
    assert sources.version() != before
