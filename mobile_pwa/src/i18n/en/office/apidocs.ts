/** The frame round the API reference. */
export const apiDocsMessages = {
  services: "Services",
  capture: "Capture",
  calculation: "Calculation",
  reporting: "Reporting",
  office: "Open the office",
};
