/** The office's text, a file for each subject. */
import { accountMessages } from "./accounts";
import { fieldworkMessages } from "./fieldwork";
import { generalMessages } from "./general";
import { importMessages } from "./imports";
import { projectFieldMessages } from "./project-fields";
import { readingMessages } from "./readings";
import { reportMessages } from "./reports";
import { resultMessages } from "./results";
import { setupMessages } from "./setup";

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
};
