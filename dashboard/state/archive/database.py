"""Open the database, bring it up to date, and set it aside if it is damaged."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from dashboard.state.archive import schema
from engine.model.errors import Finding, InputError, input_error, too_new
from engine.model.files import PRIVATE, draft_beside
from engine.model.folders import data_root
from engine.model.message import Message
from engine.scenarios.saved_forms import UNREADABLE

FILE_NAME = "storeroute.sqlite"
DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
PATIENCE_SECONDS = 30
RESTORE = Message("Restore a backup under “History”.")


class Damaged(Exception):
    """The database is damaged in a way that SQLite itself does not report."""


class SetAside(InputError):
    """The database was damaged. It has been renamed, and the next use begins a new one."""


class Archive:
    """The database file.

    Each use opens it anew, so threads and processes can share it. All methods raise `InputError`.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or data_root() / FILE_NAME

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        with self._open("BEGIN") as database:
            yield database

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """Open a transaction. When the block ends, either all of it is on the disk or none of it."""
        with self._open("BEGIN IMMEDIATE") as database:
            yield database

    def check(self) -> None:
        """Check every page of the database. This is slow, so it is done once, at the start."""
        with self.reading() as database:
            check_pages(database)

    def shrink(self) -> None:
        """Give the room of what was deleted back to the disk."""
        with self.reading() as database:
            database.executescript("VACUUM; BEGIN")

    def damaged_copies(self) -> list[Path]:
        return sorted(self.path.parent.glob(f"{self.path.stem}.damaged-*{self.path.suffix}"))

    @contextmanager
    def _open(self, begin: str) -> Iterator[sqlite3.Connection]:
        try:
            if not self.path.exists():
                self._create()
            with closing(connect(self.path)) as database:
                check_header(database)
                migrate(database, self.path)
                database.execute(begin)
                yield database
                database.execute("COMMIT")
        except (sqlite3.Error, OSError, Damaged) as error:
            raise self._explained(error) from error

    def _create(self) -> None:
        """Create the database. It appears whole or not at all, so an empty file in its place is always damage."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        (draft := draft_beside(self.path)).touch(PRIVATE)
        try:
            with closing(connect(draft)) as database:
                migrate(database, self.path)
            if not self.path.exists():
                # SQLite would play the journal of a deleted database back into this one.
                Path(f"{self.path}-journal").unlink(missing_ok=True)
                _put_in_place(draft, self.path)
        finally:
            draft.unlink(missing_ok=True)

    def _explained(self, error: Exception) -> InputError:
        name = str(self.path)
        if is_damage(error) and (aside := self._set_aside()):
            cause = Message(
                "The database is damaged. It is set aside as {file}, and a new one is begun.", file=aside.name
            )
            return SetAside([Finding("error", cause, RESTORE, name)])
        if _code(error) == sqlite3.SQLITE_FULL:
            return input_error(
                Message("The disk is full, so this was not stored. What was stored before is safe."),
                Message("Make room, and try again."),
                name,
            )
        cause = Message("The database cannot be used just now: {reason}.", reason=str(error))
        return input_error(cause, Message("What was stored before is safe. Try again."), name)

    def _set_aside(self) -> Path | None:
        """Rename a damaged database, and return its new path.

        Return None if it cannot be moved, or if another process has just replaced it.
        """
        try:
            with closing(connect(self.path)) as database:
                check_header(database)
                check_pages(database)
            return None
        except (sqlite3.Error, Damaged) as error:
            if not is_damage(error):
                return None
        aside = self.path.with_stem(f"{self.path.stem}.damaged-{datetime.now():%Y%m%d-%H%M%S-%f}")
        try:
            if (journal := Path(f"{self.path}-journal")).exists():
                journal.rename(f"{aside}-journal")
            return self.path.rename(aside)
        except OSError:
            return None


def _put_in_place(draft: Path, path: Path) -> None:
    """Give a new database its name by a hard link.

    Unlike a rename, a link never replaces what another process has just made.
    """
    try:
        path.hardlink_to(draft)
    except OSError:
        if not path.exists():  # the disk has no links
            draft.rename(path)


def connect(path: Path) -> sqlite3.Connection:
    """Open the database with a rollback journal, so that between writes there is one file, and deleted text is overwritten."""
    database = sqlite3.connect(path, timeout=PATIENCE_SECONDS, isolation_level=None)
    try:
        for setting in (
            "synchronous = EXTRA",
            "secure_delete = ON",
            "foreign_keys = ON",
            "trusted_schema = OFF",
        ):
            database.execute(f"PRAGMA {setting}")
    except sqlite3.Error:
        database.close()
        raise
    return database


def version_of(database: sqlite3.Connection) -> int:
    query = "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_user_version, pragma_application_id"
    version, application, tables = database.execute(query).fetchone()
    if (version or tables) and (application != schema.APPLICATION or version < 1):
        raise Damaged("it is not StoreRoute's")
    return int(version)


def check_header(database: sqlite3.Connection) -> None:
    if not version_of(database):
        raise Damaged("it is empty")


def migrate(database: sqlite3.Connection, path: Path) -> None:
    """Bring the schema up to date, in one transaction."""
    if version_of(database) < len(schema.STEPS):
        database.execute("BEGIN IMMEDIATE")
        # Another process may have been quicker.
        for number in range(version_of(database), len(schema.STEPS)):
            schema.STEPS[number](database, path.parent)
            database.execute(f"PRAGMA user_version = {number + 1}")
        database.execute("COMMIT")
    if version_of(database) > len(schema.STEPS):
        raise too_new(str(path))


def check_pages(database: sqlite3.Connection) -> None:
    if (verdict := database.execute("PRAGMA quick_check(1)").fetchone()[0]) != "ok":
        raise Damaged(verdict)


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def is_damage(error: Exception) -> bool:
    return isinstance(error, Damaged) or _code(error) in DAMAGE


@contextmanager
def decoding(archive: Archive, name: str) -> Iterator[None]:
    """Turn a failure to decode one entry into an `InputError`. The others may be sound, so the database stays."""
    try:
        yield
    except UNREADABLE as error:
        cause = Message("The entry “{name}” is damaged.", name=name)
        raise input_error(cause, RESTORE, str(archive.path)) from error
