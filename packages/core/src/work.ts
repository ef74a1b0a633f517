/** The seconds that counts of work take at these rates. `npm run bench -- forecasts` fits the rates of each method. */
export function secondsFor<Kind extends string>(
  work: Readonly<Record<Kind, number>>,
  rates: Readonly<Record<Kind, number>>,
): number {
  return (Object.keys(rates) as Kind[]).reduce((sum, kind) => sum + work[kind] * rates[kind], 0);
}
