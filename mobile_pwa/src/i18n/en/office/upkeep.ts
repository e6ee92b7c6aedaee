/** Renaming a well, zone or instrument, and archiving a project. */
export const upkeepMessages = {
  "upkeep.reason": "Reason, for the verifier",

  rename: "Rename",
  "rename.well": "Rename well {name}",
  "rename.zone": "Rename zone {name}",
  "rename.instrument": "Rename instrument {name}",
  "rename.newName": "New name",
  "rename.readings": {
    one: "1 reading goes with it. No figure changes.",
    other: "{count} readings go with it. No figure changes.",
  },
  "rename.noReadings": "No reading bears this name.",
  "rename.well.note":
    "Phones that are offline may still send under the old name, until another well takes it. Print a new label for this one.",
  "rename.zone.note": "Its wells and plans go with it too. Its points and cores keep their own names.",
  "rename.instrument.note": "It keeps its certificates.",
  "rename.unsaved": "Save or discard your other changes first.",
  "rename.done": "{old} is now {name}.",

  "unlisted.title": "Readings name instruments that are not listed",
  "unlisted.lead": "List each one below or, if it is a misspelling, give its readings the listed name.",
  "unlisted.readings": { one: "{name}: 1 reading", other: "{name}: {count} readings" },
  "unlisted.mend": "Give them a listed name",
  "unlisted.which": "The instrument that was used",
  "unlisted.effect":
    "Each is corrected, and that instrument's certificates then apply. Figures may change, and reports will show by how much.",
  "unlisted.correct": "Correct them",
  "unlisted.done": { one: "1 reading now names {name}.", other: "{count} readings now name {name}." },

  archive: "Archive",
  "archive.title": "Archive this project",
  "archive.lead": "For a trial, or a project that has ended. Nothing is deleted, and you can bring it back.",
  "archive.consequence":
    "It leaves the list of projects, and takes no more edits, imports or rounds. It can still be read, exported and verified, and what phones send is still stored.",
  "archive.done": "The project is archived.",
  archived: "Archived",
  "archived.title": "This project is archived",
  "archived.manager": "You can read and export it. To change it, bring it back.",
  "archived.reader": "You can read and export it. A manager can bring it back.",
  "archived.bringBack": "Bring it back",
  "archived.backConsequence": "It returns to the list of projects, and can be changed again.",
  "archived.back": "The project is back.",
  "archived.show": { one: "Show 1 archived project", other: "Show {count} archived projects" },
  "archived.hide": "Hide archived projects",
  "archived.all": "All your projects are archived.",
};
