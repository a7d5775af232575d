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
export const percent = (share) => number(share, { style: "percent", ...decimals(1) });
export const words = (label) => label.replaceAll("_", " ");
export const count = (n, noun) => `${plain(n)} ${noun}${n === 1 ? "" : "s"}`;

export const RATE_UNIT = "points/lot/s";

/** Five decimals line up in a column; a smaller rate keeps its digits rather than show as zero. */
export const rate = (value) =>
  value && Math.abs(value) < 1e-4 ? value.toExponential(1).replaceAll("-", "−") : fixed(value, 5);

/** A rate with its unit, for a table that holds both kinds. One of the two is zero. */
export const eitherRate = (perSecond, perContract) => (perContract ? `${rate(perContract)} /contract` : perSecond ? `${rate(perSecond)} /s` : rate(perSecond));

/** The unit and the text of the rates in a table of these sides or lines. */
export function ratesOf(terms) {
  const mixed = terms.some((each) => each?.improve_per_contract || each?.touch_per_contract);
  return {
    unit: mixed ? "points" : RATE_UNIT,
    text: (each, regime) => (mixed ? eitherRate : rate)(each[`${regime}_rebate`], each[`${regime}_per_contract`]),
  };
}

export const clock = (ts) => (ts ? ts.slice(11, 19) : NONE);
export const dateTime = (ts) => (ts ? `${ts.slice(0, 10)} ${clock(ts)}` : NONE);

export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min`;
  if (whole < 86400) return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
  return `${Math.floor(whole / 86400)} d`;
}

export const age = (ts, now) => duration((Date.parse(now) - Date.parse(ts)) / 1000);
