export const effectMessages = {};
