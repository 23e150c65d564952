"""From the bytes of a text file, however it was saved, to its lines."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from bulkflux._base import remedies
from bulkflux._base.errors import InputError

MAX_LINE_LENGTH = 100_000  # Characters
_BLOCK = 1 << 20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Text in another code page, read as Japanese, gives half-width kana or kanji inside Latin words.
_NOT_JAPANESE = re.compile(r"[\uff61-\uff9f\ue000-\uf8ff\x80]|[A-Za-z][\u4e00-\u9fff][a-z]")
# Chinese and Korean pass for EUC-JP, so EUC-JP must show kana or a weather word.
_JAPANESE = {
    "euc-jp": re.compile(r"[\u3041-\u30ff]|気温|水温|風速"),
    "cp932": re.compile(r"[\u3000-\u30ff\uff01-\uff5e°℃]|[\u4e00-\u9fff]{2}"),
}
# Neither a run of accented letters, nor UTF-8's bytes for one, occurs in Western text.
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{4}|[\xa1-\xff]{6}|[\xc2\xc3][\x80-\xbf]|\xe2\x80")


class NotTextError(InputError):
    """The file is binary. The registry of formats completes the message."""


def _blocks(path: Path) -> Iterator[bytes]:
    """Yield the file in blocks that end with a line where they can, unpacking gzip."""
    with path.open("rb") as raw:
        packed = raw.read(2) == b"\x1f\x8b"
        raw.seek(0)
        stream = gzip.GzipFile(fileobj=raw) if packed else raw
        try:
            while block := stream.read(_BLOCK):
                yield block + stream.readline(MAX_LINE_LENGTH)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise InputError(f"{path} is a damaged gzip file ({error}); fetch it again.") from None


def detect_encoding(path: Path) -> tuple[str, bool]:
    """Return a file's encoding, and whether that is certain."""
    head = next(_blocks(path), b"")[:4096]
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding, True
    # UTF-16 without a mark has a NUL in every second byte.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return ("utf-16-be" if even > odd else "utf-16-le"), True
    if 0 in head.rstrip(b"\0"):
        raise NotTextError(f"{path} holds NUL bytes, so it is not text")
    utf8 = codecs.getincrementaldecoder("utf-8")()
    for block in _blocks(path):
        try:
            utf8.decode(block)
        except UnicodeDecodeError:
            return _code_page(path, block), False
        if len(block) >= _BLOCK and not re.search(rb"[\r\n]", block):
            break  # The line is refused as too long without reading the rest.
    return "utf-8", True


def _code_page(path: Path, block: bytes) -> str:
    for encoding, evidence in _JAPANESE.items():
        try:
            text = codecs.getincrementaldecoder(encoding)().decode(block)
        except UnicodeDecodeError:
            continue
        if evidence.search(text) and not _NOT_JAPANESE.search(text):
            return encoding
    if _NOT_WESTERN.search(block):
        raise InputError(
            f"{path} is not wholly UTF-8, Western or Japanese text. Name its encoding with "
            f"{remedies.option('encoding', 'cp1251')} or the like, or save it as UTF-8."
        )
    return "cp1252"


def read_lines(path: Path, encoding: str) -> Iterator[str]:
    """Yield the lines without their ends, which may be LF, CR LF, CR or CR CR LF."""
    for lines in read_runs_of_lines(path, encoding):
        yield from lines


def read_runs_of_lines(path: Path, encoding: str) -> Iterator[list[str]]:
    try:
        "".encode(encoding)  # Refuses codecs that are not for text, such as zlib.
        decoder = codecs.getincrementaldecoder(encoding)()
    except LookupError:
        raise InputError(f"{encoding!r} is not a known encoding; try utf-8 or cp1252.") from None
    rest, count = "", 0
    try:
        for block in _blocks(path):
            text = rest + decoder.decode(block).replace("\ufeff", "")
            # A line end may go on in the next block, so its last two characters wait.
            body = text.removesuffix("\r").removesuffix("\r")
            *whole, last = (
                body.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")
            )
            rest = last + text[len(body) :]
            _check_lengths(path, [*whole, last], count)
            count += len(whole)
            yield whole
        rest += decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise InputError(
            f"{path} is not {encoding} text after line {count} ({error}). "
            f"Name its encoding, as with {remedies.option('encoding', 'cp1252')}, or save it as "
            "UTF-8."
        ) from None
    yield [rest.rstrip("\r\0\x1a")]


def _check_lengths(path: Path, lines: list[str], lines_before: int) -> None:
    if max(map(len, lines)) > MAX_LINE_LENGTH:
        at = next(k for k, line in enumerate(lines, start=1) if len(line) > MAX_LINE_LENGTH)
        raise InputError(
            f"{path}, line {lines_before + at} is longer than {MAX_LINE_LENGTH} characters. "
            "A table has one row to a line."
        )
