import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";

export default function UnmeasuredScreen({ pack }: { pack: Pack }) {
  return (
    <Screen title={t("unmeasured.title")} back="/">
      {pack.site.name}
    </Screen>
  );
}
