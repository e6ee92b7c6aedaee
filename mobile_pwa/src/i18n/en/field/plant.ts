export const plant = {
  "today.title": "Today",
  "weighbridge.title": "Weighbridge",
};
