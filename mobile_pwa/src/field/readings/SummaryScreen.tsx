import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";

export default function SummaryScreen({ pack }: { pack: Pack; path: string[] }) {
  return (
    <Screen title={t("tab.readings")} back="/">
      {pack.site.name}
    </Screen>
  );
}
