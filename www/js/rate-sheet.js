// A portal's own rates, which the calculator takes as part of its market data.

/**
 * The market data with a portal's `rate-sheet` in it. The program checks the sheet as it does all the data. It is empty if either
 * is no JSON, which the program then reports.
 * @param {string} snapshot
 * @param {string} attribute JSON with `date`, `rates_pct` and perhaps `country`.
 * @param {string} usualCountry The country of a sheet that names none.
 * @returns {string}
 */
export function withRateSheet(snapshot, attribute, usualCountry) {
  try {
    const [data, { country = usualCountry, ...sheet }] = [JSON.parse(snapshot), JSON.parse(attribute)];
    return JSON.stringify({ ...data, rate_sheets: { ...data.rate_sheets, [country]: sheet } });
  } catch {
    return "";
  }
}
