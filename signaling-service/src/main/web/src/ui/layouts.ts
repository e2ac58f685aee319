/** The arrangements of the mixed picture, by their names in the protocol and the API. */
export const LAYOUTS = { speaker: "Speaker", grid: "Grid", side: "Side", single: "Single" };
