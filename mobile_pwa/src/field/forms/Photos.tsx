import { Camera, Image, X } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { Button, Notice } from "../../design";
import { formatList } from "../../i18n";
import { photoBlob, preparePhoto } from "../device/photos";
import { database, type Photo, transact } from "../store/database";
import { t } from "../text";
import type { Editor } from "./Editor";

/** An old photo that the server has confirmed leaves the phone, and then only its outline is shown. */
export function Thumbnail({ sha256, atHand }: { sha256: string; atHand?: Photo }) {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const found = atHand ? Promise.resolve(atHand) : transact("r", () => database.photos.get(sha256));
    const made = found.then((photo) => photo && URL.createObjectURL(photoBlob(photo))).catch(() => undefined);
    made.then(setUrl);
    return () => void made.then((old) => old && URL.revokeObjectURL(old));
  }, [sha256]);
  return <span class="thumbnail">{url ? <img src={url} alt={t("photos.one")} /> : <Image />}</span>;
}

export function Photos({ editor, most }: { editor: Editor; most: number }) {
  const [unreadable, setUnreadable] = useState<string[]>([]);
  const { photos } = editor.draft.value;

  function add(input: HTMLInputElement) {
    const files = [...(input.files ?? [])].slice(0, most - photos.length);
    input.value = "";
    setUnreadable([]);
    for (const file of files) {
      editor.addPhoto(() =>
        preparePhoto(file).catch(() => void setUnreadable((names) => [...names, file.name])),
      );
    }
  }
  const remove = (sha256: string) => editor.change({ photos: photos.filter((other) => other !== sha256) });

  return (
    <>
      <div class="row">
        {photos.map((sha256) => (
          <span key={sha256} class="photo">
            <Thumbnail sha256={sha256} atHand={editor.unwritten.find((photo) => photo.sha256 === sha256)} />
            <Button variant="quiet" icon={X} label={t("photos.remove")} onClick={() => remove(sha256)} />
          </span>
        ))}
        {photos.length < most && (
          // Android offers the camera only with `capture`, and then nothing else.
          <>
            <label class="button file">
              <Camera size={22} />
              {t("photos.add")}
              <input
                type="file"
                accept="image/*"
                capture="environment"
                onChange={(event) => add(event.currentTarget)}
              />
            </label>
            <label class="button file">
              <Image size={22} />
              {t("photos.gallery")}
              <input type="file" accept="image/*" multiple onChange={(event) => add(event.currentTarget)} />
            </label>
          </>
        )}
      </div>
      {unreadable.length > 0 && (
        <Notice tone="danger">{t("photos.unreadable", { names: formatList(unreadable, "and") })}</Notice>
      )}
    </>
  );
}
