"""What an upload is, by its content. The type that its sender declares is not believed."""

from io import BytesIO

from fastapi import HTTPException
from PIL import Image

IMAGE_TYPES = {"JPEG": "image/jpeg", "MPO": "image/jpeg", "PNG": "image/png", "WEBP": "image/webp"}
PDF_TYPE = "application/pdf"
MAX_PIXELS = 80_000_000


def photo_type(content: bytes) -> str:
    return _image_type(content, "a photo must be a JPEG, PNG or WebP image")


def certificate_type(content: bytes) -> str:
    if b"%PDF-" in content[:1_024]:
        return PDF_TYPE
    return _image_type(content, "a certificate must be a PDF, or a JPEG, PNG or WebP image")


def _image_type(content: bytes, refusal: str) -> str:
    """Reads the image's structure, and never its pixels."""
    too_large = HTTPException(413, f"the image is over the limit of {MAX_PIXELS // 10**6} megapixels")
    try:
        with Image.open(BytesIO(content), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > MAX_PIXELS:
                raise too_large
            image.verify()
            return IMAGE_TYPES[image.format or ""]
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, SyntaxError, ValueError, IndexError) as error:
        raise HTTPException(415, refusal) from error
