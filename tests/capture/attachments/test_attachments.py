from hashlib import sha256

import pytest

from tests.capture.making import photo, vent
from tests.capture.site import ok, refusal


def path(content, shelf="photos"):
    return f"{shelf}/{sha256(content).hexdigest()}"


@pytest.mark.parametrize("image_format", ["JPEG", "PNG", "WEBP"])
def test_a_photo_is_kept_by_its_hash_and_served_as_what_it_is(site, image_format):
    content = photo(image_format)
    for _ in range(2):
        receipt = ok(
            site.technician.put(path(content), content=content, headers={"content-type": "text/html"})
        )
    assert receipt["sha256"] == sha256(content).hexdigest()
    served = site.verifier.get(path(content))
    assert (served.content, served.headers["content-type"]) == (content, f"image/{image_format.lower()}")


def test_a_reading_says_which_of_its_photos_have_not_arrived(site):
    photos = [photo(colour="red"), photo(colour="blue")]
    reading = vent(photos=[sha256(each).hexdigest() for each in photos])
    site.store(reading)
    ok(site.technician.put(path(photos[0]), content=photos[0]))
    assert ok(site.verifier.get(f"readings/{reading['id']}"))["missing_photos"] == reading["photos"][1:]


def test_what_is_not_a_whole_photo_is_refused(site):
    whole = photo()
    assert "send it again" in refusal(site.technician.put(path(whole), content=whole[:-10]), 422)
    for content in (
        b"",
        b"<svg xmlns='http://www.w3.org/2000/svg'/>",
        photo("GIF"),
        photo("PNG")[:50],
        b"%PDF-1.7",
    ):
        assert "JPEG, PNG or WebP" in refusal(site.technician.put(path(content), content=content), 415)
    oversized = whole + bytes(12_000_000)
    assert "12 MB" in refusal(site.technician.put(path(oversized), content=oversized), 413)
    refusal(site.verifier.get(path(whole)), 404)


def test_a_photo_is_seen_only_in_its_own_project(site, other_site):
    content = photo(colour="yellow")
    ok(site.technician.put(path(content), content=content))
    refusal(other_site.verifier.get(path(content)), 404)
    refusal(site.verifier.get(path(content, "files")), 404)


def test_a_manager_keeps_a_certificate_and_it_is_served_as_a_download(site):
    content = b"%PDF-1.7\nA simulated certificate"
    refusal(site.technician.put(path(content, "files"), content=content), 403)
    refusal(site.manager.put(path(b"<html>", "files"), content=b"<html>"), 415)
    ok(site.manager.put(path(content, "files"), content=content))
    served = site.verifier.get(path(content, "files"))
    assert (served.content, served.headers["content-type"]) == (content, "application/pdf")
    assert served.headers["content-disposition"].startswith("attachment;")


def test_a_photo_that_was_changed_on_disk_is_not_served_until_it_is_sent_again(lone_site):
    content = photo(colour="purple")
    digest = ok(lone_site.technician.put(path(content), content=content))["sha256"]
    next(lone_site.server.data_dir.rglob(digest)).write_bytes(photo(colour="white"))
    assert "was changed in storage" in refusal(lone_site.verifier.get(path(content)), 500)
    ok(lone_site.technician.put(path(content), content=content))
    assert lone_site.verifier.get(path(content)).content == content
