import type { Pack } from "../pack";
import { Screen } from "../shell/Screen";
import { t } from "../text";

export default function CrewScreen({ pack }: { pack: Pack; path: string[] }) {
  return (
    <Screen title={t("phone.title")} back="/">
      {pack.site.name}
    </Screen>
  );
}
