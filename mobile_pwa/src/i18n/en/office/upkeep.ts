export const upkeepMessages = {};
