"""Files kept by content hash, in a folder or in S3-compatible storage."""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryFile
from threading import Condition, Lock
from typing import Protocol

import obstore
from cachetools import TTLCache, cached
from obstore.exceptions import BaseError as ObstoreError

from fluxledger_kit import s3
from fluxledger_kit.settings import ServiceName, Settings

_log = logging.getLogger(__name__)

_CHECK_EVERY_S = 2


class StorageUnavailableError(Exception):
    """Files can't be kept or fetched. The message says why, in words that anyone may be shown."""


class Blobs(Protocol):
    def put(self, content: bytes) -> str:
        """Keep this durably, and give its SHA-256."""

    def get(self, digest: str) -> bytes:
        """Raises `FileNotFoundError`."""

    def digests(self) -> Iterator[str]: ...

    def check(self) -> None:
        """Raises `StorageUnavailableError` unless files can be kept."""


def open_blobs(settings: Settings, service: ServiceName) -> Blobs:
    if settings.storage_url:
        return _Bucket(f"{settings.storage_url.rstrip('/')}/{service}")
    return _Folder(settings.made_data_dir() / "files" / service)


def intact(blobs: Blobs, digest: str) -> bytes | None:
    """None for a file that is lost or damaged."""
    with suppress(FileNotFoundError):
        if sha256(content := blobs.get(digest)).hexdigest() == digest:
            return content
    return None


def watch_storage(blobs: Blobs) -> Callable[[], str | None]:
    """Gives a function that says what is wrong, if anything. It asks seldom, and logs each new fault once."""
    last = None

    @cached(TTLCache(1, _CHECK_EVERY_S), condition=Condition())
    def fault() -> str | None:
        nonlocal last
        try:
            blobs.check()
        except StorageUnavailableError as error:
            if str(error) != last:
                _log.warning("%s (%s)", error, str(error.__cause__).partition("\n")[0])
            last = str(error)
        else:
            last = None
        return last

    return fault


class _Folder:
    """Not obstore's local store: that doesn't sync to disk, and a receipt promises that we did."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def put(self, content: bytes) -> str:
        digest = sha256(content).hexdigest()
        path = self._root / _key(digest)
        if path.exists() and path.read_bytes() == content:
            return digest
        path.parent.mkdir(parents=True, exist_ok=True)
        with NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as draft:
            try:
                draft.write(content)
                draft.flush()
                os.fsync(draft.fileno())
                Path(draft.name).replace(path)
            finally:
                Path(draft.name).unlink(missing_ok=True)
        for folder in (path.parent, self._root):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
        return digest

    def get(self, digest: str) -> bytes:
        return (self._root / _key(digest)).read_bytes()

    def digests(self) -> Iterator[str]:
        return (path.name for path in self._root.glob("??/[!.]*"))

    def check(self) -> None:
        try:
            self._root.mkdir(parents=True, exist_ok=True)
            with TemporaryFile(dir=self._root, buffering=0) as probe:
                probe.write(b"ready")
        except OSError as error:
            raise StorageUnavailableError(f"the file storage can't be written: {error.strerror}") from error


class _Bucket:
    #: Not a digest, so it is no file of anyone's.
    _PROBE = "ready"

    def __init__(self, url: str) -> None:
        self._store = s3.open_store(url, retries=3)
        # Well within the time that a health check waits.
        self._impatient_store = s3.open_store(url, retries=0, timeout_s=2)
        self._takes_writes = False
        self._is_silent = False
        self._scout = Lock()

    def put(self, content: bytes) -> str:
        digest = sha256(content).hexdigest()
        with self._asking():
            obstore.put(self._store, _key(digest), content)
        return digest

    def get(self, digest: str) -> bytes:
        with self._asking(may_be_missing=True):
            return bytes(obstore.get(self._store, _key(digest)).bytes())

    def digests(self) -> Iterator[str]:
        with self._asking():
            paths = [item["path"] for page in obstore.list(self._store) for item in page]
        return (path.rpartition("/")[2] for path in paths if path != self._PROBE)

    def check(self) -> None:
        """Writes at first and after a failure, and otherwise reads: a bucket may keep every version."""
        with self._asking():
            if self._takes_writes:
                with suppress(FileNotFoundError):
                    obstore.get(self._impatient_store, self._PROBE).bytes()
                    return
            obstore.put(self._impatient_store, self._PROBE, b"ready")
            self._takes_writes = True

    @contextmanager
    def _asking(self, *, may_be_missing: bool = False) -> Iterator[None]:
        """One caller waits for a silent store. More would take the threads that readings need."""
        is_scout = self._is_silent
        if is_scout and not self._scout.acquire(blocking=False):
            raise StorageUnavailableError(f"the file storage {s3.NO_ANSWER}")
        cause = None
        try:
            yield
        except (ObstoreError, FileNotFoundError) as error:
            if may_be_missing and isinstance(error, FileNotFoundError) and "NoSuchBucket" not in str(error):
                raise
            cause, self._takes_writes = s3.cause_of(error), False
            raise StorageUnavailableError(f"the file storage {cause}") from error
        finally:
            self._is_silent = cause == s3.NO_ANSWER
            if is_scout:
                self._scout.release()


def _key(digest: str) -> str:
    if len(digest) != 64 or not digest.isalnum():
        raise FileNotFoundError(digest)
    return f"{digest[:2]}/{digest}"
