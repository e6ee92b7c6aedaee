/** Runs the app's own counting in node. It reads a list of cases, and writes what the phone would say of each. */
import { readFileSync } from "node:fs";
import { progressOf, tallyOf } from "../../../mobile_pwa/src/field/rounds/counting";
import { judged } from "../../../mobile_pwa/src/field/rounds/quotas";
import { stepText } from "../../../mobile_pwa/src/field/rounds/steps";
import { translator } from "../../../mobile_pwa/src/i18n/catalogue";
import { rounds } from "../../../mobile_pwa/src/i18n/en/field/rounds";

function ofRounds({ pack, unsent }) {
  const stored = pack.rounds.flatMap((round) => [...round.readings, ...round.other_readings]);
  const all = new Map([...pack.last_readings, ...stored, ...unsent].map((reading) => [reading.id, reading]));
  for (const { corrects } of unsent) all.delete(corrects);
  const marks = [...all.values()].map((reading) => {
    const time = reading.local_time ?? reading.taken_at;
    return { reading, time, day: time?.slice(0, 10) ?? reading.date };
  });
  return pack.rounds.map((round) => {
    const progress = progressOf(round, marks);
    const names = (stops) => stops.map(({ stop }) => stop.name);
    return {
      ...tallyOf(progress),
      complete: progress.left.length + progress.unreplaced === 0,
      left: names(progress.left),
      called: names(progress.stops.filter(({ isReserve }) => isReserve)),
      unmeasured: progress.stops
        .filter(({ state }) => state === "unmeasured")
        .map(({ stop, unmeasured, standIn }) => [stop.name, unmeasured.reading.cause, standIn?.stop.name ?? null]),
      verdicts: round.verdicts.map((verdict) => judged(verdict, marks, pack.site.wells)),
    };
  });
}

const said = { rounds: ofRounds, steps: (step) => stepText(translator(rounds), step) }[process.argv[2]];
process.stdout.write(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(said)));
