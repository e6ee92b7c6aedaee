import type { Pack } from "../pack";
import { findRound } from "../rounds/progress";
import { RoundScreen } from "../rounds/RoundScreen";

export default function TodayScreen(_: { pack: Pack; path: string[] }) {
  return <RoundScreen progress={findRound(undefined)} />;
}
