export const shell = {
  back: "Back",
  retry: "Try again",
  yes: "Yes",
  no: "No",
  zone: "Zone {zone}",
  notFound: "That is not on this phone",
  "notFound.home": "Go to the start",
  broken: "This screen failed",
  "broken.help": "What was saved is safe, and is still being sent. ({cause})",
  "later.failed": "This screen is not on the phone yet. It needs a signal once.",

  "tab.round": "Round",
  "tab.map": "Map",
  "tab.new": "Record",
  "tab.readings": "Readings",
  "tab.phone": "Phone",
  "tab.today": "Today",
  "tab.weighbridge": "Weighbridge",

  "theme.label": "Colours",
  "theme.auto": "As the phone is set",
  "theme.light": "Light",
  "theme.dark": "Dark",

  "language.label": "Language",
  "language.byModel": "The translations are by an AI model, and await a native speaker's review.",
  "language.failed": "{language} is not on the phone yet. It needs a signal once.",

  "enrol.title": "Enrol this phone",
  "enrol.help":
    "Scan the QR code from your project manager. The site, its map and its rounds are then kept on the phone, and you can work with no signal.",
  "enrol.scan": "Scan the code",
  "enrol.paste": "Or paste the link",
  "enrol.submit": "Enrol",
  "enrol.working": "Enrolling…",
  "enrol.failed": "The phone was not enrolled",
  "enrol.again": "Enrol again",
  "enrol.iphone": "On an iPhone, install the app first",
  "enrol.iphoneHelp":
    "Tap Share, then Add to Home Screen. Open Fluxledger from there and scan the code again. Safari may erase what a page has stored after a week without use.",
  "enrol.inSafari": "Enrol in Safari anyway",
  "enrol.evicted":
    "Enrolled before? Then the browser has erased its storage. What was sent is safe. Ask for a new code.",
  "enrol.keepsQueue": "Readings on this phone are kept, and are sent under the name that recorded them.",
  "enrol.office": "Managers and verifiers: open the office",

  "scan.title": "Scan",
  "scan.well": "Scan a well's label",
  "scan.help": "Point the camera at the QR code.",
  "scan.photo": "Take a photo of the code",
  "scan.noCamera": "The browser gives no live camera here. A photo of the code works too.",
  "scan.noCode": "No QR code was found in that photo. Try from closer.",
  "scan.notOurs": "That is not a Fluxledger enrolment link or well label.",
  "scan.otherServer": "That code is for the server at {origin}. Open it with the phone's own camera.",
  "scan.noWell": "This site has no well {well}",
  "scan.noProject": "That label is of the project {project}, which is not on this phone",

  "storage.notSaved": "Not saved",
  "storage.full":
    "The phone's storage is full. Your values are still on screen: free some space, and save again.",
  "storage.failed": "The phone's storage failed ({cause}). Your values are still on screen: save again.",
  "storage.closed": "The phone's storage won't open",
  "storage.closedHelp":
    "Leave private browsing, or close the browser and open it again. Don't clear its data. ({cause})",
};
