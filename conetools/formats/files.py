"""Decode the text files that people save, and write files whole or not at all."""

import codecs
import os
import secrets
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from conetools.errors import InputError, InputWarning, LimitError, excerpt

PathLike: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 2**30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or an .xlsx workbook; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an .xls workbook; save the table as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input for "-"."""
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                data = b"" if size > MAX_FILE_BYTES else file.read(size + 1 if size else MAX_FILE_BYTES + 1)
            if size > MAX_FILE_BYTES:
                raise LimitError(f"{path}: the file is larger than the limit of 1 GiB")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{path}: the input is larger than the limit of 1 GiB")
    return data


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """A file's text. UTF-8, UTF-16 and UTF-32 are recognised; anything else is taken as Windows-1252."""
    data = read_bytes(path)
    for start, what in _ARCHIVES.items():
        if data.startswith(start):
            raise InputError(f"{path} is {what}")
    stated = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding
    text = _decode(data, stated or _unmarked_encoding(data, path), path)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path}, line {line}: a NUL byte, so this is not a text file")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _unmarked_encoding(data: bytes, path: PathLike) -> str:
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 > len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if b"\0" not in data:
            message = f"{path}, line {line}: not UTF-8, so read as Windows-1252; --encoding names another code page"
            warnings.warn(message, InputWarning, stacklevel=2)
        return "cp1252"
    return "utf-8"


def _decode(data: bytes, encoding: str, path: PathLike) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {excerpt(encoding)}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: not text in {encoding}; name the code page with --encoding") from None


def check_writable(path: PathLike | None, inputs: Iterable[PathLike | None] = ()) -> None:
    """Fail now, not after a long computation, if a file cannot be written there or would replace an input."""
    if path is None:
        return
    target = Path(path)
    if target.is_file() and any(other and Path(other).is_file() and target.samefile(other) for other in inputs):
        raise InputError(f"cannot write {path}: it is an input of this command")
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: the folder {target.parent} does not exist")


def make_folder(path: PathLike) -> Path:
    """Create a folder for output, with its parents."""
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot create the folder {path}: {error.strerror}") from None
    return Path(path)


@contextmanager
def _replacing(target: Path) -> Iterator[Path]:
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        yield draft
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_file(path: PathLike, content: str | bytes) -> None:
    """Write a file so that it appears whole or not at all. Text is UTF-8."""
    check_writable(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe must not be replaced
            Path(path).write_bytes(data)
            return
        with _replacing(Path(path).resolve()) as draft, draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
