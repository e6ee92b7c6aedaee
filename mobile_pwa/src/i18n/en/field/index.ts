/** The field app's text, a file for each part of it. */
import { forms } from "./forms";
import { plant } from "./plant";
import { readings } from "./readings";
import { rounds } from "./rounds";
import { shell } from "./shell";
import { stops } from "./stops";

export const fieldMessages = { ...forms, ...plant, ...readings, ...rounds, ...shell, ...stops };
