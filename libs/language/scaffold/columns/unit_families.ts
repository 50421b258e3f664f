/** Units that measure the same thing, so that a column that mixes them can be given one. */

/** Each line is a family: the names of each unit in lower case, and its size. */
const FAMILIES = [
  "ms=0.001 s,sec,secs,second,seconds=1 m,min,mins,minute,minutes=60 h,hr,hrs,hour,hours=3600 " +
  "d,day,days=86400 w,wk,week,weeks=604800",
  "d,day,days=1 w,wk,week,weeks=7 m,mo,mos,mon,month,months=30.4375 y,yr,yrs,year,years,an,ans,год,года,лет=365.25",
  "mg=0.001 g,gr,gm,gram,grams=1 kg,kgs=1000 t=1000000 oz=28.349523125 lb,lbs=453.59237",
  "mm=1 cm=10 m=1000 km,kms=1000000 \",in,inch,inches=25.4 ',ft,feet=304.8 mi,mile,miles=1609344",
  "ml,cc=1 cl=10 dl=100 l,liter,liters,litre,litres=1000",
  "sqft,sq.ft,sq.ft.,ft²=0.09290304 sqm,m2,m²=1 ha=10000 acre,acres=4046.8564224",
  "w=1 kw=1000 hp,bhp=745.699872 ps=735.49875",
  "km/h,kmh,kph,kmph=1 mph=1.609344 m/s=3.6",
  "hz=1 khz=1000 mhz=1000000 ghz=1000000000",
  "kb=1 mb=1024 gb=1048576 tb=1073741824",
  "st,nd,rd,th=1",
  // What follows a number, or a currency and a number, to make it larger.
  "=1 k,thousand=1000 万=10000 lakh,lakhs,lac=100000 m,mn,million=1000000 cr,crore=10000000 " +
  "億,亿=100000000 b,bn,billion=1000000000",
].map((line) =>
  new Map(
    line.split(" ").flatMap((entry) => {
      const [names, size] = entry.split("=");
      return names.split(",").map((name) => [name, Number(size)] as const);
    }),
  )
);

/** Units for which the case matters: `mW` is not `MW`, and `Mb` is not `MB`. */
const CASE_MATTERS = /^([mM](W|Wh|J|Pa|V)|[KMGT]b)$/;

/** Marks a number as a limit or an estimate, as in `<0.5`. It is no part of the unit. */
export const QUALIFIER = /^[<>≤≥~≈]=?/;

function fold(qualified: string): string {
  const unit = qualified.replace(QUALIFIER, "");
  return CASE_MATTERS.test(unit) ? unit : unit.toLowerCase();
}

/** Whether these are one word with different endings, as `room` and `rooms` are. */
function areInflections(names: readonly string[]): boolean {
  const [stem] = names.toSorted((a, b) => a.length - b.length);
  return /^\p{L}{3,}$/u.test(stem) &&
    names.every((name) =>
      name.startsWith(stem) && /^\p{L}{0,2}\.?$/u.test(name.slice(stem.length))
    );
}

/** Each unit's size in the smallest of them; undefined if they do not clearly measure one thing. */
export function findFactors(units: readonly string[]): number[] | undefined {
  const folded = units.map(fold);
  if (new Set(folded).size === 1 || areInflections(folded)) return units.map(() => 1);
  // A currency comes first, as in `$M`.
  const currency = /^(?:[a-z]{0,3}\p{Sc}|rs\.?)?/u.exec(folded[0])![0];
  if (!folded.every((unit) => unit.startsWith(currency))) return undefined;
  const names = folded.map((unit) => unit.slice(currency.length));
  // Beside bare numbers, a small `m` may as well be metres or minutes.
  if (units.every((unit) => unit === "" || unit === "m")) return undefined;
  const readings = FAMILIES.filter((family) => names.every((name) => family.has(name)))
    .map((family) => names.map((name) => family.get(name)!))
    .map((sizes) => sizes.map((size) => Number((size / Math.min(...sizes)).toPrecision(10))));
  return new Set(readings.map(String)).size === 1 ? readings[0] : undefined;
}
