export const reviewMessages = {};
