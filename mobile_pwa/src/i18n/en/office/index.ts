/** The office's text, a file for each subject. */
import { accountMessages } from "./accounts";
import { effectMessages } from "./effects";
import { fieldworkMessages } from "./fieldwork";
import { generalMessages } from "./general";
import { importMessages } from "./imports";
import { projectFieldMessages } from "./project-fields";
import { readingMessages } from "./readings";
import { reportMessages } from "./reports";
import { resultMessages } from "./results";
import { reviewMessages } from "./review";
import { setupMessages } from "./setup";
import { upkeepMessages } from "./upkeep";

export const officeMessages = {
  ...generalMessages,
  ...accountMessages,
  ...setupMessages,
  ...projectFieldMessages,
  ...fieldworkMessages,
  ...readingMessages,
  ...importMessages,
  ...resultMessages,
  ...reportMessages,
  ...effectMessages,
  ...upkeepMessages,
  ...reviewMessages,
};
