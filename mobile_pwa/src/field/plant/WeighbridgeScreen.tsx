import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";

export default function WeighbridgeScreen({ pack }: { pack: Pack; path: string[] }) {
  return (
    <Screen title={t("weighbridge.title")} back="/">
      {pack.site.name}
    </Screen>
  );
}
