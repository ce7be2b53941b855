// Each slider picks a place in lists that the warehouse worked out. There is no accounting here.
const form = document.getElementById("what-if");
if (form) {
  const values = JSON.parse(form.querySelector("script").textContent);
  const at = (name) => form.elements[name].valueAsNumber;
  const percent = (gap) => {
    const whole = Math.round(100 * gap);
    return `${whole > 0 ? "+" : whole < 0 ? "−" : ""}${Math.abs(whole)}%`;
  };
  const put = (name, value, text) => {
    form.elements[name].value = text;
    form.elements[name].dataset.exact = value;
  };
  const update = () => {
    for (const [name, labels] of Object.entries(values.labels)) {
      form.elements[name].previousElementSibling.textContent = labels[at(name)];
      form.elements[name].setAttribute("aria-valuetext", labels[at(name)]);
    }
    const [base, accountsGap] = values.capital[at("cost_of_capital")][at("utilisation")];
    const esp = base + values.silicon[at("silicon")] + values.silver[at("silver")];
    put("esp", esp, esp.toFixed(esp < 1 ? 3 : 2));
    put("gap", values.spot / esp - 1, percent(values.spot / esp - 1));
    put("accounts_gap", accountsGap, percent(accountsGap));
  };
  form.addEventListener("input", update);
  form.addEventListener("reset", () => setTimeout(update));
  form.hidden = false;
  update();
}
