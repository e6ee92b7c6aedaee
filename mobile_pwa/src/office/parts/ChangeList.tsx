import type { Difference } from "../forms/json";
import { t } from "../text";

const MOST_LISTED = 12;

interface ChangeListProps {
  changes: Difference[];
  name: (path: string) => string;
  text: (path: string, value: unknown) => string;
}

export function ChangeList({ changes, name, text }: ChangeListProps) {
  const list = (some: Difference[]) => (
    <ul class="bullets changes">
      {some.map(({ path, before, after }) => (
        <li key={path}>
          {name(path)}: {before != null && <del>{text(path, before)}</del>}
          {before != null && after != null && " → "}
          {after != null && <ins>{text(path, after)}</ins>}
        </li>
      ))}
    </ul>
  );
  if (!changes.length) return <p class="muted">{t("changes.none")}</p>;
  return (
    <>
      {list(changes.slice(0, MOST_LISTED))}
      {changes.length > MOST_LISTED && (
        <details>
          <summary>{t("changes.more", { count: changes.length - MOST_LISTED })}</summary>
          {list(changes.slice(MOST_LISTED))}
        </details>
      )}
    </>
  );
}
