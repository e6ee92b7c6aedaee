export const stops = {
  "unmeasured.title": "Can’t measure",
  "unmapped.title": "A well that is not on the map",
};
