export type Grade = "good" | "fair" | "poor";

/** How a link feels in conversation: loss is a fraction, and an unknown round trip is 0. */
export function grade(loss: number, roundTripMs: number): Grade {
  if (loss >= 0.08 || roundTripMs >= 600) return "poor";
  return loss >= 0.02 || roundTripMs >= 300 ? "fair" : "good";
}
