/** For work whose failure does not matter, such as on a file that may have gone since it was listed. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
