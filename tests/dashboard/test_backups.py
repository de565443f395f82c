import errno
import os
import stat

import pytest

from dashboard.cli import main
from dashboard.state.archive import days, privacy, scenarios, setup
from dashboard.state.archive.backup import backup
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey
from dashboard.state.archive.restoring import restore
from engine import InputError
from engine.intake.user_words import remember_statuses, remembered_statuses
from engine.model import files
from tests.support.stored import morning, next_version, store_day

KEY = DayKey("2026-12-20", False)


@pytest.fixture
def archive():
    return Archive()


def stored_dates(archive):
    return sorted(day.date for day in days.past_days(archive))


def spoil(archive, date):
    with archive.writing() as db:
        db.execute("UPDATE versions SET content = x'00' WHERE date = ? AND number = 1", (date,))


@pytest.mark.parametrize(
    "damage",
    [
        lambda b: b"",
        lambda b: b"junk" + b[4:],
        lambda b: b[: len(b) // 2],
        lambda b: b[:4096] + bytes(len(b) - 4096),
    ],
)
def test_a_damaged_database_is_set_aside_as_it_is_and_a_backup_brings_all_back(archive, damage):
    first = store_day(archive)
    saved = backup(archive).content
    archive.path.write_bytes(damaged := damage(archive.path.read_bytes()))
    with pytest.raises(InputError, match="set aside"):
        archive.check()
    assert [copy.read_bytes() for copy in archive.damaged_copies()] == [damaged]
    assert days.past_days(archive) == []
    with pytest.raises(InputError, match="not a StoreRoute backup"):
        restore(archive, damaged, "x")
    assert (restore(archive, saved, "x").days, days.load(archive, KEY, 1)) == (1, first)


def test_restoring_moves_everything_to_another_computer_and_undoes_nothing_newer(
    archive, tmp_path, monkeypatch
):
    first = store_day(archive)
    scenarios.store(archive, morning(), [])
    setup.remember(archive, "personal_days", 7)
    remember_statuses({("order_statuses", "待揽收"): True})
    saved = backup(archive).content
    days.store(archive, next_version(first))
    assert (restore(archive, saved, "x").days, days.state_of(archive, KEY).versions) == (0, 2)
    assert list(scenarios.listed(archive)) == ["morning"]

    monkeypatch.setenv("STOREROUTE_DATA", str(tmp_path))
    assert restore(other := Archive(), saved, "x").days == 1
    assert (privacy.days_kept(other), list(remembered_statuses().values())) == (7, [True])
    assert scenarios.load(other, "morning")[0].plans == morning().plans


@pytest.mark.parametrize("damaged", [b"", b"junk" * 2000])
def test_restoring_onto_a_damaged_database_sets_it_aside_and_goes_on(archive, tmp_path, capsys, damaged):
    store_day(archive)
    assert main(["backup", file := str(tmp_path / "b")]) == 0
    archive.path.write_bytes(damaged)
    assert (main(["restore", file]), stored_dates(archive)) == (0, [KEY.date])
    said = capsys.readouterr().err
    assert "set aside" in said and "Restore a backup" not in said


def test_an_emptied_database_is_damage_and_not_an_empty_history(archive, capsys):
    store_day(archive)
    archive.path.write_bytes(b"")
    assert main(["history"]) == 2 and "The database is damaged" in capsys.readouterr().err


def test_a_damaged_day_is_named_by_both_and_costs_no_other_day_and_no_earlier_backup(
    archive, tmp_path, capsys, monkeypatch
):
    store_day(archive), store_day(archive, "2026-12-21")
    assert main(["backup", str(sound := tmp_path / "b")]) == 0
    before = sound.read_bytes()
    spoil(archive, KEY.date)
    assert (main(["backup", str(sound)]), sound.read_bytes()) == (3, before)
    assert "cannot be restored from this backup: 2026-12-20." in capsys.readouterr().err

    monkeypatch.setenv("STOREROUTE_DATA", str(tmp_path / "other"))
    assert (main(["restore", str(tmp_path / "b (2)")]), stored_dates(Archive())) == (3, ["2026-12-21"])
    assert "damaged in the backup, and was left out: 2026-12-20." in capsys.readouterr().err


def test_a_backup_with_a_damaged_page_gives_up_its_other_days(archive, tmp_path):
    store_day(archive), store_day(archive, "2026-12-21")
    with archive.reading() as db:
        (content,) = db.execute("SELECT content FROM mornings WHERE date = ?", (KEY.date,)).fetchone()
    saved = backup(archive).content
    at = saved.index(content[:300]) // 4096 * 4096
    restored = restore(
        other := Archive(tmp_path / "other"), saved[:at] + bytes(4096) + saved[at + 4096 :], "x"
    )
    assert (stored_dates(other), [str(each)[-11:] for each in restored.gaps]) == (
        ["2026-12-21"],
        ["2026-12-20."],
    )


def test_a_damaged_version_is_mended_though_the_day_has_gone_on(archive):
    first = store_day(archive)
    saved = backup(archive).content
    days.store(archive, second := next_version(first))
    spoil(archive, KEY.date)
    assert restore(archive, saved, "x").days == 1
    assert [days.load(archive, KEY, number) for number in (1, 2)] == [first, second]


def test_a_day_with_other_versions_stays_and_is_named(archive, tmp_path):
    store_day(other := Archive(tmp_path / "other")), store_day(archive)
    before = days.state_of(archive, KEY)
    restored = restore(archive, backup(other).content, "x")
    assert (restored.days, days.state_of(archive, KEY)) == (0, before)
    assert "2026-12-20 has other versions here" in str(*restored.gaps)


def test_a_later_version_from_a_backup_keeps_the_locks_of_both(archive, tmp_path):
    first = store_day(archive)
    restore(other := Archive(tmp_path / "other"), backup(archive).content, "x")
    days.store(other, next_version(first))
    for each, van in ((archive, 1), (other, 2)):
        days.change_locks(each, KEY, days.state_of(each, KEY), [van])
    restore(archive, backup(other).content, "x")
    assert days.state_of(archive, KEY)[:2] == (2, [1, 2])


def test_a_backup_is_private_and_a_full_disk_leaves_the_earlier_one(archive, tmp_path, monkeypatch):
    def full(_file):
        raise OSError(errno.ENOSPC, "No space left on device")

    store_day(archive)
    assert main(["backup", str(file := tmp_path / "b")]) == 0
    assert os.name != "posix" or {stat.S_IMODE(each.stat().st_mode) for each in (file, archive.path)} == {
        0o600
    }
    before = file.read_bytes()
    store_day(archive, "2026-12-21")
    monkeypatch.setattr(files.os, "fsync", full)
    assert (main(["backup", str(file)]), file.read_bytes()) == (2, before)
