"""A zip of a day's files, as shop systems send their larger exports."""

import io
import zlib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath
from zipfile import BadZipFile, ZipFile, ZipInfo

from engine.intake.limits import MAX_FILE_BYTES, MAX_UNPACKED_BYTES, MAX_ZIPPED_FILES
from engine.intake.sheet import CANONICAL, TABLE_SUFFIXES, Source
from engine.model.errors import InputError, input_error
from engine.model.message import Message

ZIP = b"PK\x03\x04"
OF_A_WORKBOOK = ("[Content_Types].xml", "mimetype", "xl/")
NAMES_ARE_UTF8 = 0x800
UNPACK_IT = Message("Unpack it, and give the files themselves.")


def unpacked(sources: Iterable[Source]) -> list[Source]:
    """Replace each zip with the files in it. One that cannot be unpacked stays, and is refused when it is read."""
    files: list[Source] = []
    for source in sources:
        try:
            files += files_in(source) if is_zip_of_files(source.content) else [source]
        except InputError:
            files.append(source)
    return files


def is_zip_of_files(content: bytes) -> bool:
    """Whether this is a zip of files, and not a workbook, which is a zip too."""
    with suppress(BadZipFile, NotImplementedError, ValueError):
        if content.startswith(ZIP):
            return not any(name.startswith(OF_A_WORKBOOK) for name in ZipFile(io.BytesIO(content)).namelist())
    return False


def files_in(source: Source) -> list[Source]:
    """Unpack a zip. Raises `InputError`."""
    archive = ZipFile(io.BytesIO(source.content))
    paths = {entry: _path_of(entry) for entry in archive.infolist() if not entry.is_dir()}
    paths = {
        entry: path
        for entry, path in paths.items()
        if not any(part.startswith(("~$", ".", "__MACOSX")) for part in path.parts)
    }
    if not paths:
        raise input_error(Message("This zip holds no file."), file=source.name)
    sizes = [entry.file_size for entry in paths]
    if len(sizes) > MAX_ZIPPED_FILES or sum(sizes) > MAX_UNPACKED_BYTES or max(sizes) > MAX_FILE_BYTES:
        raise input_error(Message("This zip holds too much to be one day."), UNPACK_IT, source.name)
    names = [path.name for path in paths.values()]
    try:
        return [
            replace(
                source,
                name=path.name if names.count(path.name) == 1 else " - ".join(path.parts),
                content=archive.read(entry),
                table=source.table if source.table and len(paths) == 1 else CANONICAL.get(path.stem.lower()),
                optional=source.optional or path.suffix.lower() not in (*TABLE_SUFFIXES, ".toml"),
            )
            for entry, path in paths.items()
        ]
    except (BadZipFile, RuntimeError, EOFError, OSError, ValueError, zlib.error) as error:
        raise input_error(
            Message("This zip is damaged or protected by a password."), UNPACK_IT, source.name
        ) from error


def refusal_of(source: Source) -> InputError:
    """Return the error for a zip that `unpacked` has left as it is."""
    try:
        files_in(source)
    except InputError as error:
        return error
    return input_error(Message("This is a zip of files, where one table is needed."), UNPACK_IT, source.name)


def _path_of(entry: ZipInfo) -> PurePosixPath:
    """Decode the path of a zip's entry.

    Windows writes names in its own code page, and a Mac in UTF-8, neither saying so.
    """
    name = entry.filename
    for encoding in () if entry.flag_bits & NAMES_ARE_UTF8 else ("utf-8", "gb18030"):
        with suppress(UnicodeError):
            name = entry.filename.encode("cp437").decode(encoding)
            break
    return PurePosixPath(name.replace("\\", "/"))
