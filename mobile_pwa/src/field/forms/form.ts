/** What a form is made of. */
import type { Reading } from "../pack";

export type Errors = Record<string, string>;

export interface Form {
  kind: string;
  /** The column that holds a stop's name. */
  names?: string;
  /** What the reading is of. A stop fills these in. */
  about?: string[];
  /** Typed anew for each reading. */
  measured: string[];
  /** Carried over from the last reading, until they are stale. */
  conditions?: string[];
  /** Carried over until they are changed. */
  kit?: string[];
  /** Behind "More", with the note and the photos. */
  more?: string[];
  /** Those of `more` that come out from behind it, for a crew that measures them. */
  habits?: string[];
  /** Needed in this form, though the schema lets them be absent. */
  needs?: string[];
  /** Shows the photo button without opening "More". */
  wantsPhotos?: boolean;
  /** Waits for hours by design, as a ticket does for its truck, so it is never asked about as old. */
  staysOpen?: boolean;
  /** Columns that follow from those typed. */
  derive?: (typed: Record<string, unknown>) => Record<string, unknown>;
  /** What is impossible between columns, which a JSON Schema can't say. The server checks it again. */
  check?: (reading: Reading) => Errors | false;
}
