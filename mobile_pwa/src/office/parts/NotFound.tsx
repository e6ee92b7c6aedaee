/** The page for an address that names nothing. */
import { SearchX } from "lucide-preact";
import { Button, Empty } from "../../design";
import { href } from "../shell/router";
import { t } from "../text";
import { useTitle } from "./layout";

export function NotFound({
  title = t("notFound"),
  why = t("notFound.why"),
}: {
  title?: string;
  why?: string;
}) {
  useTitle(title);
  return (
    <div class="page">
      <Empty icon={SearchX} title={title}>
        <p>{why}</p>
        <Button href={href([])}>{t("nav.projects")}</Button>
      </Empty>
    </div>
  );
}
