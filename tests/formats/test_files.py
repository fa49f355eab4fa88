import errno
import os
import stat
from contextlib import suppress

import pytest

from desgui.formats.common import limits
from desgui.formats.common.files import read_bytes, write_atomically
from desgui.model import FormatError


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.desgui"
    path.write_bytes(b"old")
    return path


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_a_full_disk_leaves_the_old_file_and_no_litter(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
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


@pytest.mark.skipif(os.name != "posix" or os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("may_give_away", [True, False])
def test_owner_and_group_are_kept(old, monkeypatch, may_give_away):
    os.chown(old, 1234, 5678)
    if not may_give_away:
        monkeypatch.setattr(os, "chown", failing(errno.EPERM))
    write_atomically(old, b"newer")
    assert (old.read_bytes(), old.stat().st_uid, old.stat().st_gid) == (b"newer", 1234, 5678)
    assert list(old.parent.iterdir()) == [old]


@pytest.mark.parametrize("data", [b"", b"n", b"new", b"newer"])
def test_hard_links_stay_one_file(old, data):
    link = old.with_name("link.desgui")
    link.hardlink_to(old)
    write_atomically(old, data)
    assert link.samefile(old)
    assert link.read_bytes() == data


@pytest.mark.parametrize("syncs_that_work", [0, 1, 2])
def test_a_disk_that_fills_up_leaves_a_linked_file_whole(old, monkeypatch, syncs_that_work):
    old.with_name("link.desgui").hardlink_to(old)
    syncs = iter([os.fsync] * syncs_that_work)
    monkeypatch.setattr(os, "fsync", lambda file: next(syncs, failing(errno.ENOSPC))(file))
    with suppress(FormatError):
        write_atomically(old, b"newer")
    assert old.read_bytes() == (b"newer" if syncs_that_work == 2 else b"old")
    assert len(list(old.parent.iterdir())) == 2


def test_a_file_in_a_closed_folder_is_written_in_place_or_not_at_all(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, _: path != old.parent)
    write_atomically(old, b"new")
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(FormatError, match="cannot be written"):
        write_atomically(old, b"newer")
    assert old.read_bytes() == b"new"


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
