import { SlidersHorizontal } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { Button, Empty } from "../../design";
import { withCode } from "../parts/layout";
import { type Load, Loaded, sentence } from "../parts/loading";
import { useProject } from "../projects/current";
import { stepHolding } from "../setup/steps";
import { pathName, placed } from "../setup/wording";
import { t } from "../text";

/** A refusal to calculate is no fault: it names what the set-up still lacks, and leads there. */
export function Calculated<T>({ of, children }: { of: Load<T>; children: (data: T) => ComponentChildren }) {
  const { link, canManage } = useProject();
  if (of.error?.status !== 422) return <Loaded of={of}>{children}</Loaded>;
  const { field, message } = placed({ field: "", message: of.error.message });
  return (
    <div class="card">
      <Empty icon={SlidersHorizontal} title={t("calculated.notYet")}>
        <p>
          {field && <strong>{pathName(field)}: </strong>}
          {withCode(field ? `${message}.` : sentence(message))}
        </p>
        <Button variant="primary" href={link(["setup", stepHolding(of.error.message)])}>
          {t(canManage ? "calculated.finish" : "nav.setup")}
        </Button>
      </Empty>
    </div>
  );
}
