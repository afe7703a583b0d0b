// Every sentence and label that the explorer's scripts show.
// A name in braces is filled in by `say`.

const WORDS = {
  // The answer
  fewer: "{percent} fewer new infections",
  more: "{percent} more new infections",
  tiny: "Under 0.1%",
  same: "No change in new infections",
  some: "New infections",
  count: " by {time}: {counts}.",
  insteadOf: "{after} instead of {before}",
  perPeople: "{counts} per {people} people",
  thousands: ",",
  gap: "The widest gap is at {time}, where {state} is {after} instead of {before}.",
  noGap: "No curve moves.",
  cause: "With {change}, {r0}.",
  nothing: "nothing changed",
  value: "{name} at {after} instead of {before}",
  values: "{count} values changed",
  moved: "{percent}% of {source} moved to {target} every {period}",
  removed: "{percent}% of {source} taken out every {period}",
  and: " and ",
  from: "{change} from {time}",
  r0Is: "R₀ is {after}",
  r0Goes: "R₀ goes from {before} to {after}",
  r0Stays: "R₀ stays at {after}",
  r0AndCampaign: "{r0} (it does not count a campaign)",
  noR0: "R₀ is not shown",
  caveat: "These are a model's numbers, not a forecast.",

  // Times. Those that follow "at" and "many" are chosen by the model's unit.
  at: "t = {time}",
  atday: "day {time}",
  atweek: "week {time}",
  atmonth: "month {time}",
  atyear: "year {time}",
  one: "unit of time",
  oneday: "day",
  oneweek: "week",
  onemonth: "month",
  oneyear: "year",
  many: "{time} units of time",
  manyday: "{time} days",
  manyweek: "{time} weeks",
  manymonth: "{time} months",
  manyyear: "{time} years",

  // Remarks
  pinned: "Pin {number}",
  counted: "What is counted",
  route: "Infections {route}: {counts}.",
  longRun: "In the long run, without campaigns, {outlook}.",
  threshold: "each case just replaces itself: this is the threshold",
  diesOut: "each case leads to fewer than one more, so the infection dies out",
  mayStay: "a few cases die out, but a large outbreak can stay for good",
  settles: "the infection settles at an endemic level",
  neverSettles: "the infection spreads, but the endemic point is unstable",
  noFormulaForR0: "This page has no formula for R₀ at these values. The notebook can look for it.",
  noEquilibria: "This page has no formulas for the equilibria here. The notebook can find them.",
  steppedOver:
    "⚠ This model has a condition or a function of a state. If that acts only for a very short " +
    "time, the browser's solver may have missed it. In the notebook, the kernel checks the run.",
  waiting: "Waiting for the kernel…",
  noSliders: "This page's solver cannot follow this model. The notebook has the sliders.",

  // What is wrong
  notANumber: "Type one number, such as 0.3, 0,3, 1/70, 9e-5 or 14%.",
  ambiguous: "The comma may mark decimals or thousands. Write {decimal} or {whole}.",
  signedPercent: "Type the new value itself, and not a change in per cent.",
  negative: "This cannot be negative.",
  notAShare: "A share lies from 0 to 1. For three in ten, type 0.3 or 30%.",
  notPositive: "This must be above 0.",
  tooLate: "The change must come before the end of the run.",
  sameState: "A campaign moves people between two different states.",
  seeBox: "There is no answer until the marked box is corrected.",
  goesNegative: "{state} goes negative in this run, so its numbers mean nothing.",
  noRun: "Nothing is drawn. {reason}",
  stuck:
    "The solver cannot pass t = {time}: the solution blows up, has no value, or changes too fast.",
  tooLow: "A state falls too low for this page to follow, and then returns.",
  negativeStart: "These values give a negative initial state.",
  negativeJump: "An intervention gives a negative state, or no value.",
  tooOften: "The campaigns or interventions repeat too often.",
  badLink: "This part of the link was not understood, and is left out: {part}",
  nothingToPin: "Change something first: the unchanged run is always shown.",
  nothingToSave: "These values give no run.",

  // The picture
  unchanged: "unchanged",
  changed: "changed",
  stable: "stable",
  unstable: "not stable",
  start: "start",
  total: "all {count} states",
  totalInfected: "all {count} infected",
  time: "time t",
  against: "against",

  // The controls
  unchangedAt: "▲ unchanged: {value}",
  thresholdAt: "◆ R₀ = 1 at {value}",
  when: "Change from {time}",
  horizon: "until",
  campaign: "Campaign",
  share: "share moved",
  source: "from",
  target: "to",
  outside: "outside",
  every: "every",
  others: "Other parameters, and the start",
  scenario: "Scenario",
  fromEndemic: "From the endemic point",
  fromGiven: "From the given start",
  view: "View",
  infected: "infected states",
  all: "all states",
  phase: "phase plane",
  bifurcation: "bifurcation",
  of: "of",
  logTime: "log time",
  logSize: "log sizes",
  pin: "Pin",
  reset: "Reset",
  fileName: "File name",
  saveScenario: "Save scenario",
  saveFigure: "Figure",
  saveTable: "CSV",
  wrote: "Wrote {path}",
  savedTitle: "With {change}, saved from the explorer",
  column: "{run}: {name}",
  infectionsColumn: "new infections so far {route} (in the unit of the states)",
  allRoutes: "by all routes",
};

/**
 * @param {string} key
 * @param {Record<string, string | number>} parts
 */
function say(key, parts = {}) {
  return String(Reflect.get(WORDS, key)).replace(/\{(\w+)\}/g, (_, name) => `${parts[name]}`);
}

/**
 * The site's Indonesian pages call this before the other scripts read any words.
 * @param {Record<string, string>} translations of the English texts
 */
function translateWords(translations) {
  for (const [key, english] of Object.entries(WORDS)) {
    Reflect.set(WORDS, key, translations[english] ?? english);
  }
}
