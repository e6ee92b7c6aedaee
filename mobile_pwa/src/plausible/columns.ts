/** What a reading's column is, by its name. A test holds these equal to the server's. */

/** What any reading may carry, beside its measurements and its note. */
export const ENVELOPE = ["id", "kind", "photos", "position", "round_id", "entered", "corrects", "reason"];
/** Where, or of what, it was taken. */
export const PLACE_NAMES = ["well", "point", "sample", "windrow", "meter", "fuel", "vehicle"];
