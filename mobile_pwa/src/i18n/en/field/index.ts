/** The field app's text, a file for each part of it. */
import { commonMessages } from "../common";
import { forms } from "./forms";
import { plant } from "./plant";
import { readings } from "./readings";
import { refusals } from "./refusals";
import { rounds } from "./rounds";
import { shell } from "./shell";
import { stops } from "./stops";

export const fieldMessages = { ...forms, ...plant, ...readings, ...refusals, ...rounds, ...shell, ...stops };

/** All that a translation holds. */
export default { ...commonMessages, ...fieldMessages };
