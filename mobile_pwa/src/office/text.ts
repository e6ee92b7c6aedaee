import { translator } from "../i18n";
import { officeMessages } from "../i18n/en/office";

export const t = translator(officeMessages);
