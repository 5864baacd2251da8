// Numbers as people read them.

const MINUTE = 60;
const HOUR = 3600;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 180, 300, 600, 900, 1200, 1800, 3600];

function formatNumber(value, digits = 7) {
  const notation = value >= 1e15 || (value > 0 && value < 1e-4) ? "scientific" : "standard";
  return value.toLocaleString("en", { maximumSignificantDigits: digits, notation });
}

export function formatDistance(value, unit) {
  if (unit === "metres") {
    if (value < 999.5) return `${formatNumber(value, value < 100 ? 2 : 3)} m`;
    return `${formatNumber(value / 1000, value < 1e5 ? 3 : 5)} km`;
  }
  if (unit !== "seconds") return formatNumber(value);
  const seconds = Math.round(value);
  if (seconds < MINUTE) return `${seconds} s`;
  if (seconds < HOUR) return twoUnits(seconds, "min", "s");
  return twoUnits(Math.round(seconds / MINUTE), "h", "min");
}

function twoUnits(count, large, small) {
  const rest = count % 60;
  return `${Math.floor(count / 60)} ${large}${rest ? ` ${rest} ${small}` : ""}`;
}

/** The smallest round amount that is at least `least`. */
export function roundStep(least, unit) {
  if (unit === "seconds") {
    return TIME_STEPS.find((step) => step >= least) ?? HOUR * roundStep(least / HOUR);
  }
  const power = 10 ** Math.floor(Math.log10(least));
  const factors = power >= 10 ? [1, 2, 2.5, 5, 10] : [1, 2, 5, 10];
  return power * (factors.find((factor) => factor * power >= least) ?? 10);
}

export function ordinal(number) {
  const kind = new Intl.PluralRules("en", { type: "ordinal" }).select(number);
  return `${number}${{ one: "st", two: "nd", few: "rd" }[kind] ?? "th"}`;
}

/** Only all is 100%, and only none is 0%. */
export function formatShare(share) {
  const tenths = share > 0 && share < 1 ? Math.min(Math.max(1000 * share, 1), 999) : 1000 * share;
  return `${Math.round(tenths) / 10}%`;
}

export function formatCount(count) {
  return count < 100 ? formatNumber(count, 3) : Math.round(count).toLocaleString("en");
}

export function counted(count, one, many) {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}
