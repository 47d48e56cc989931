// Sliders over the grid of risks. Without scripts, the section's tables stand alone.
function addSliders({ title, axes, risks }) {
  const heading = [...document.querySelectorAll("section h2")].find((h) => h.textContent === title);
  if (!heading) return;
  const add = (parent, tag, properties) =>
    parent.appendChild(Object.assign(document.createElement(tag), properties));
  const form = Object.assign(document.createElement("form"), { id: "what-if" });
  heading.after(form);
  const output = add(form, "output");
  const bar = add(add(form, "div", { className: "gauge" }), "div");

  const sliders = axes.map((axis) => {
    if (axis.stops.length < 2) return { axis };
    const label = add(form, "label");
    const text = add(label, "span");
    const input = add(label, "input", { type: "range", min: 0, max: axis.stops.length - 1 });
    input.defaultValue = axis.start;
    input.setAttribute("aria-label", axis.title);
    return { axis, text, input };
  });
  add(form, "button", { type: "reset", textContent: "Back to what is assumed" });

  const riskAt = (stops) => risks[axes.reduce((n, axis, a) => n * axis.stops.length + stops[a], 0)];
  const assumed = riskAt(axes.map((axis) => axis.start));
  function update() {
    const stops = sliders.map(({ axis, text, input }) => {
      if (!input) return axis.start;
      text.textContent = `${axis.title}: ${axis.stops[input.value]}`;
      input.setAttribute("aria-valuetext", axis.stops[input.value]);
      return Number(input.value);
    });
    const risk = riskAt(stops);
    const [words, percent, category] = risk;
    const against = risk === assumed ? ", as on the first page" : `, against ${assumed[0]} as assumed`;
    output.textContent = `Risk: ${words}${category && ` (${category})`}${against}`;
    bar.style.width = `${percent}%`;
  }
  form.addEventListener("input", update);
  form.addEventListener("reset", () => setTimeout(update));
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
}
