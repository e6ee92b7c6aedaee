"""Files kept by content hash, in a folder or in S3-compatible storage."""

import os
from collections.abc import Iterator
from datetime import timedelta
from hashlib import sha256
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Protocol

import obstore
from obstore.exceptions import BaseError as ObstoreError
from obstore.store import S3Store

from fluxledger_kit.settings import ServiceName, Settings


class StorageUnavailableError(Exception):
    """The object store did not answer."""


class Blobs(Protocol):
    def put(self, content: bytes) -> str:
        """Keep this durably, and give its SHA-256."""

    def get(self, digest: str) -> bytes:
        """Raises `FileNotFoundError`."""

    def digests(self) -> Iterator[str]: ...


def open_blobs(settings: Settings, service: ServiceName) -> Blobs:
    if settings.storage_url:
        return _Bucket(f"{settings.storage_url.rstrip('/')}/{service}")
    return _Folder(settings.made_data_dir() / "files" / service)


class _Folder:
    """Not obstore's local store: that doesn't sync to disk, and a receipt promises that we did."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def put(self, content: bytes) -> str:
        digest = sha256(content).hexdigest()
        path = self._root / _key(digest)
        if path.exists():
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


class _Bucket:
    def __init__(self, url: str) -> None:
        self._store = S3Store.from_url(
            url, retry_config={"max_retries": 3, "retry_timeout": timedelta(seconds=20)}
        )

    def put(self, content: bytes) -> str:
        digest = sha256(content).hexdigest()
        try:
            obstore.put(self._store, _key(digest), content)
        except ObstoreError as error:
            raise StorageUnavailableError from error
        return digest

    def get(self, digest: str) -> bytes:
        try:
            return bytes(obstore.get(self._store, _key(digest)).bytes())
        except ObstoreError as error:
            raise StorageUnavailableError from error

    def digests(self) -> Iterator[str]:
        return (item["path"].rpartition("/")[2] for page in obstore.list(self._store) for item in page)


def _key(digest: str) -> str:
    if len(digest) != 64 or not digest.isalnum():
        raise FileNotFoundError(digest)
    return f"{digest[:2]}/{digest}"
