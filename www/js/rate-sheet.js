// A portal's own rates, which the calculator takes as part of its market data.

/** The portal's time zone may be a day ahead of the visitor's, and a date is read as one in UTC. */
const LEEWAY_MS = 36 * 3600 * 1000;

/**
 * The market data with a portal's `rate-sheet` in it. The program checks the sheet as it does all the data. The text is empty, which the
 * program reports, if either is no JSON, if the sheet is dated in the future, or if its years and rates look swapped.
 * @param {string} snapshot
 * @param {string} attribute JSON with `date`, `rates_pct` and perhaps `country`.
 * @param {string} usualCountry The country of a sheet that names none.
 * @returns {string}
 */
export function withRateSheet(snapshot, attribute, usualCountry) {
  try {
    const [data, { country = usualCountry, ...sheet }] = [JSON.parse(snapshot), JSON.parse(attribute)];
    /** @type {number[][]} */
    const rates = sheet.rates_pct;
    if (Date.parse(sheet.date) > new Date().getTime() + LEEWAY_MS || !rates.every(([years]) => Number.isInteger(years))) return "";
    rates.sort(([one], [other]) => one - other);
    return JSON.stringify({ ...data, rate_sheets: { ...data.rate_sheets, [country]: sheet } });
  } catch {
    return "";
  }
}
