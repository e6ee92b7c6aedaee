import { ChevronRight, PencilLine } from "lucide-preact";
import { formatDateTime } from "../../i18n";
import type { Draft } from "../store/database";
import { pack, projectDrafts } from "../store/state";
import { t } from "../text";
import { formOf } from "./definitions";
import { formTitle } from "./layout";

function titleOf({ form, values }: Draft): string {
  return [formTitle(form), values[formOf(form, Object.keys(values)).names ?? ""]].filter(Boolean).join(" ");
}

function gistOf({ measuredAtMs, startedAtMs, values, photos }: Draft): string {
  const atMs = measuredAtMs ?? startedAtMs;
  return [
    atMs && formatDateTime(atMs, pack.value?.site.timezone),
    values.note && t("form.hasNote"),
    photos.length > 0 && t("form.hasPhotos", { count: photos.length }),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** Forms that were begun and not saved. They count for nothing until they are. */
export function Unfinished({ drafts = projectDrafts.value }: { drafts?: Draft[] }) {
  if (drafts.length === 0) return null;
  return (
    <ul class="list unfinished">
      {drafts.map((draft) => (
        <li key={draft.id}>
          <a href={`#/draft/${draft.id}`}>
            <PencilLine />
            <span class="list-text">
              <strong>{t("form.unfinished", { name: titleOf(draft) })}</strong>
              <span class="small">{gistOf(draft)}</span>
            </span>
            <ChevronRight />
          </a>
        </li>
      ))}
    </ul>
  );
}
