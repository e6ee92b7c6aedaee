/** Lists that come a page at a time. Only one page is ever held, so their length costs nothing. */
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import { Button } from "../../design";
import { t } from "../text";
import { type Load, useLoad } from "./loading";

export interface PageOf<T> {
  items: T[];
  next?: string | null;
}

export interface Pages<P> extends Load<P> {
  number: number;
  back?: () => void;
  forward?: () => void;
}

export function usePages<P extends PageOf<unknown>>(
  load: (after?: string) => Promise<P>,
  inputs: unknown[] = [],
): Pages<P> {
  const key = JSON.stringify(inputs);
  const [trail, setTrail] = useState({ key, cursors: [] as string[] });
  const cursors = trail.key === key ? trail.cursors : [];
  const page = useLoad(() => load(cursors.at(-1)), [key, cursors.at(-1)]);
  const next = page.data?.next;
  return {
    ...page,
    number: cursors.length + 1,
    back: cursors.length ? () => setTrail({ key, cursors: cursors.slice(0, -1) }) : undefined,
    forward: next ? () => setTrail({ key, cursors: [...cursors, next] }) : undefined,
  };
}

/** The same, for a long list that is in memory already. */
export function useSlices<T>(all: T[], size = 25) {
  const [wanted, setIndex] = useState(0);
  const index = Math.min(wanted, Math.max(0, Math.ceil(all.length / size) - 1));
  return {
    items: all.slice(index * size, (index + 1) * size),
    offset: index * size,
    number: index + 1,
    back: index > 0 ? () => setIndex(index - 1) : undefined,
    forward: (index + 1) * size < all.length ? () => setIndex(index + 1) : undefined,
    show: (item: number) => setIndex(Math.floor(item / size)),
  };
}

export function Pager({ of }: { of: Pick<Pages<unknown>, "number" | "back" | "forward"> }) {
  if (!of.back && !of.forward) return null;
  return (
    <div class="pager row">
      <Button icon={ChevronLeft} label={t("pages.back")} disabled={!of.back} onClick={of.back} />
      <span>{t("pages.number", { number: of.number })}</span>
      <Button icon={ChevronRight} label={t("pages.forward")} disabled={!of.forward} onClick={of.forward} />
    </div>
  );
}
