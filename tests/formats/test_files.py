import errno
import os
import stat

import pytest

from desgui.formats.common import limits
from desgui.formats.common.files import read_bytes, write_atomically
from desgui.model import FormatError


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.desgui"
    path.write_bytes(b"old")
    return path


def test_a_full_disk_leaves_the_old_file_and_no_litter(old, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FormatError, match="no space left"):
        write_atomically(old, b"new")
    assert list(old.parent.iterdir()) == [old]
    assert old.read_bytes() == b"old"


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(FormatError, match="read-only"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"


@pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")
def test_links_and_permissions_are_kept(old):
    old.chmod(0o640)
    link = old.with_name("link.desgui")
    link.symlink_to(old)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"new", 0o640)


def test_wrong_paths_are_named(tmp_path):
    with pytest.raises(FormatError, match="no folder"):
        write_atomically(tmp_path / "missing" / "a.desgui", b"")
    with pytest.raises(FormatError, match="a folder, not a file"):
        read_bytes(tmp_path)
    with pytest.raises(FormatError, match="no such file"):
        read_bytes(tmp_path / "missing")


def test_a_file_beyond_the_limit_is_refused(old, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2)
    with pytest.raises(FormatError, match="which is the limit"):
        read_bytes(old)
