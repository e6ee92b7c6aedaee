import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";

export default function UnmappedScreen({ pack }: { pack: Pack }) {
  return (
    <Screen title={t("unmapped.title")} back="/">
      {pack.site.name}
    </Screen>
  );
}
