/** `it`, for a test that only makes sense where `condition` holds. */
export const itIf = (condition, ...test) => condition && it(...test);
