export const NONE = "–";

const formats = new Map();

function number(value, options) {
  if (value == null || !Number.isFinite(value)) return NONE;
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }));
  return formats.get(key).format(value).replace("-", "−");
}

const decimals = (least, most = least) => ({ minimumFractionDigits: least, maximumFractionDigits: most });

export const fixed = (value, digits = 2) => number(value, decimals(digits));
export const plain = (value) => number(value, decimals(0, 9));
export const price = (value) => number(value, decimals(2, 9));
export const signed = (value, digits = 2) => number(value, { ...decimals(digits), signDisplay: "exceptZero" });
/** Rounded down, so that a near miss does not read as the target. */
export const percent = (share) => number(share == null ? null : Math.floor(share * 1000 + 1e-9) / 1000, { style: "percent", ...decimals(1) });
export const words = (label) => label.replaceAll("_", " ");
export const count = (n, noun) => `${plain(n)} ${noun}${n === 1 ? "" : "s"}`;

/** Money keeps three digits however small it is, and never shows as zero. */
export const money = (value) => (value && Math.abs(value) < 1 ? number(value, { maximumSignificantDigits: 3 }) : fixed(value));

/** The tables' rates are in price points. These give money: for a lot quoted for an hour, or for a contract filled. */
export const perHour = (book) => ({ unit: "money/hour", suffix: "/h", of: (rate) => (rate == null ? null : rate * 3600 * book.lot_size * book.multiplier) });
export const perContract = (book) => ({ unit: "money/contract", suffix: "/contract", of: (rate) => (rate == null ? null : rate * book.multiplier) });
export const rateText = (kind, rate) => (rate ? `${money(kind.of(rate))} ${kind.suffix}` : money(rate));

const paysFills = (terms) => Boolean(terms?.improve_per_contract || terms?.touch_per_contract);

/** The unit and the text of the rates in a table of these sides or lines. Where it holds both kinds, each has its unit. */
export function ratesOf(all) {
  const mixed = all.some(paysFills);
  const shown = (kind, rate) => (mixed ? rateText(kind, rate) : money(kind.of(rate)));
  return {
    unit: mixed ? "money" : "money/hour",
    text: (terms, regime, book) => (paysFills(terms) ? shown(perContract(book), terms[`${regime}_per_contract`]) : shown(perHour(book), terms[`${regime}_rebate`])),
    lub: (terms, book) => shown((paysFills(terms) ? perContract : perHour)(book), terms.lub),
  };
}

export const clock = (ts) => (ts ? ts.slice(11, 19) : NONE);
/** As "2023-10-23 09:30:00.250". */
export const inZone = (ts, timeZone) =>
  new Intl.DateTimeFormat("sv-SE", { timeZone, year: "numeric", month: "2-digit", day: "2-digit", hour: "2-digit", minute: "2-digit", second: "2-digit", fractionalSecondDigits: 3 })
    .format(new Date(ts)).replace(",", ".");
export const dateTime = (ts) => (ts ? `${ts.slice(0, 10)} ${clock(ts)}` : NONE);

export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min`;
  if (whole < 86400) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  return `${Math.floor(whole / 86400)} d`;
}

export const age = (ts, now) => duration((Date.parse(now) - Date.parse(ts)) / 1000);
