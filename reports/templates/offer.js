// The same arithmetic and sentences as `pvcost quote`. A browser test holds the two together.
(() => {
  const form = document.getElementById("offer-check");
  if (!form) return;
  const values = JSON.parse(form.querySelector("script").textContent);
  const fields = form.elements;
  const NEEDED = { fob: [], delivered: ["freight", "duty"], domestic: ["vat"] };
  const ALLOWED = { ...NEEDED, delivered: ["freight", "duty", "vat"] };
  const COINS_SCORE = 0.25, SURE = 1.6448536;

  const price = (value) => value.toFixed(value < 1 ? 3 : 2);
  const percent = (fraction) => `${Math.round(100 * fraction)}%`;
  const mean = (numbers) => numbers.reduce((sum, each) => sum + each) / numbers.length;
  const periodName = (period) => period.includes("-")
    ? new Date(`${period}-15`).toLocaleDateString("en-GB", { month: "long", year: "numeric" })
    : period.replace(/[QH]/, " $&");
  const market = () => values[fields.terms.value === "domestic" ? "home" : "export"];

  // Abramowitz and Stegun, 26.7.3 and 26.7.4.
  function studentCdf(value, degrees) {
    const angle = Math.atan(value / Math.sqrt(degrees)), isOdd = degrees % 2;
    let term = isOdd ? Math.cos(angle) : 1, total = 0;
    for (let power = isOdd; power < degrees - 1; power += 2) {
      total += term;
      term *= Math.cos(angle) ** 2 * (power + 1) / (power + 2);
    }
    const series = Math.sin(angle) * total;
    return 0.5 + (isOdd ? (angle + series) / Math.PI : series / 2);
  }

  function amount(name) {
    const text = fields[name].value.trim().replace(",", ".").replace(/%$/, "");
    const isNeeded = name === "price" || NEEDED[fields.terms.value].includes(name);
    if (fields[name].disabled || (!text && !isNeeded)) return 0;
    if (name === "price" && !text) throw new RangeError("Enter a price.");
    if (!text) throw new RangeError(`Enter the ${name.replace("vat", "VAT")}, or 0 if there is none.`);
    if (!(Number(text) >= 0)) throw new RangeError(`“${text}” is not a number that is 0 or more.`);
    if (name === "vat" && text > 0 && text < 1) throw new RangeError("VAT is in percent, such as 13.");
    return Number(text);
  }

  function offerInDollars() {
    const [stated, freight, duty, vat] = ["price", "freight", "duty", "vat"].map(amount);
    const net = stated / (1 + duty / 100) / (1 + vat / 100) - freight;
    const offer = net * values.rates[fields.unit.value].usd_per_unit;
    const times = offer / (market().spot?.price ?? market().costs.esp);
    if (net <= 0) throw new RangeError("Nothing is left of that price for the modules.");
    if (Math.max(times, 1 / times) > values.most_times_off) {
      throw new RangeError("That is so far from the market that it must be in cents or in another currency.");
    }
    return offer;
  }

  function standing(offer) {
    const { spot, costs } = market(), code = fields.unit.value;
    const against = (name, value, about) => {
      const gap = offer / value - 1;
      const side = Math.abs(gap) < 0.005 ? "level with" : `${percent(Math.abs(gap))} ${gap > 0 ? "above" : "below"}`;
      return `• ${side} ${name} of ${price(value)} (${about})`;
    };
    const basis = fields.terms.value === "domestic" ? "at home, net of VAT" : "free on board";
    const rate = code === "USD" ? "" : `, at the rate of ${periodName(values.rates[code].period)}`;
    const band = costs.esp_low_90 ? `; 90% band ${price(costs.esp_low_90)} to ${price(costs.esp_high_90)}` : "";
    return [
      `The offer is ${price(offer)} USD/W ${basis}${rate}. That is`,
      spot && against("the spot price", spot.price, `${spot.region}, ${periodName(spot.period)}`),
      against("the sustainable price", costs.esp, periodName(costs.period) + band),
      against("cash cost", costs.cash_cost, periodName(costs.period)),
      offer < costs.cash_cost && "At this price a typical maker loses cash on each module. A supplier that does so for "
        + "long may cut corners, or not last to honour its warranty: check its accounts, and ask whether the warranty is insured.",
    ];
  }

  function record(offer, month) {
    if (!month.hindcasts.length) return ["Too few hindcasts have looked as far to give such chances a record."];
    const step = Math.log(offer / market().spot.price);
    const misses = month.hindcasts.map(([unchanged, outcome, scale]) =>
      (studentCdf((step + unchanged) / scale, month.degrees_of_freedom) - (outcome < step)) ** 2);
    const score = mean(misses), count = misses.length;
    const variance = mean(misses.map((miss) => (miss - score) ** 2)) * count / (count - 1);
    const isSure = COINS_SCORE - score > SURE * Math.sqrt(variance / month.separate_tests);
    const lead = isSure ? "They did better." : "So few of the tests are separate that the lead may be luck.";
    return [
      `In ${count} hindcasts such chances had a Brier score of ${score.toFixed(2)}, against a coin's ${COINS_SCORE}.`,
      score >= COINS_SCORE ? "They did no better." : lead,
    ];
  }

  function waiting(offer, month, chance) {
    const said = chance < 0.01 ? "under 1%" : chance > 0.99 ? "over 99%" : percent(chance);
    const gain = (end) => `${offer >= end ? "gain" : "lose"} ${price(Math.abs(offer - end))}`;
    return [
      `\nFor ${periodName(month.period)} the spot price is forecast at ${price(month.median)} USD/W `
        + `(90% band ${price(month.low_90)} to ${price(month.high_90)}).`,
      `The chance that it is then below the offer is ${said}.`,
      `Waiting would ${gain(month.low_90)} USD/W at the band's low end, and ${gain(month.high_90)} at its high end.`,
      ...record(offer, month),
    ];
  }

  function answer() {
    let exact = {}, lines;
    try {
      const offer = offerInDollars(), month = market().months.find((each) => each.period === fields.delivery.value);
      const chance = month ? studentCdf(Math.log(offer / month.median) / month.log_scale, month.degrees_of_freedom) : null;
      exact = { fob_usd_per_w: offer, chance_lower: chance };
      lines = [...standing(offer), ...(month ? waiting(offer, month, chance) : [])];
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      lines = [error.message];
    }
    fields.answer.value = lines.filter(Boolean).join("\n");
    fields.answer.dataset.exact = JSON.stringify(exact);
  }

  function followTerms() {
    for (const name of ALLOWED.delivered) {
      fields[name].disabled = fields[name].parentElement.hidden = !ALLOWED[fields.terms.value].includes(name);
    }
    const chosen = fields.delivery.value, months = market().months.map((month) => month.period);
    fields.delivery.replaceChildren(
      new Option(months.length ? "Not given" : "No current forecast", ""),
      ...months.map((period) => new Option(periodName(period), period, false, period === chosen)),
    );
  }

  fields.terms.addEventListener("input", followTerms);
  form.addEventListener("input", answer);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.hidden = false;
  followTerms();
  answer();
})();
