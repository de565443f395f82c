import errno
import os
import stat
import subprocess
import sys

import pytest

from engine.model import files
from engine.model.files import PRIVATE, replace_file

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs permissions, links and devices")


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_a_full_disk_leaves_the_earlier_file_and_no_draft(tmp_path, monkeypatch):
    def full(_file):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "plan.json").write_bytes(b"old")
    monkeypatch.setattr(files.os, "fsync", full)
    with pytest.raises(OSError, match="No space left.*plan.json"):
        replace_file(path, b"new")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"plan.json": b"old"}


@posix_only
def test_a_file_keeps_its_permissions_and_a_link_stays_a_link(tmp_path):
    (path := tmp_path / "plan.json").touch()
    path.chmod(0o640)
    (link := tmp_path / "latest.json").symlink_to(path)
    replace_file(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), mode_of(path)) == (True, b"new", 0o640)
    replace_file(path, b"secret", PRIVATE)
    assert mode_of(path) == 0o600


@posix_only
def test_a_pipe_is_written_to():
    code = "import pathlib, engine.model.files as f; f.replace_file(pathlib.Path('/dev/stdout'), b'plan')"
    assert subprocess.check_output([sys.executable, "-c", code]) == b"plan"
