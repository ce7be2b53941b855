// Shows the value nearest to the pointer or a tap. Without scripts, each point's own title does.
const tip = document.body.appendChild(document.createElement("output"));
tip.className = "tip";
let shown;

function hide() {
  tip.hidden = true;
  shown?.classList.remove("shown");
}

function distance(point, event) {
  const box = point.getBoundingClientRect();
  return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
}

function show(points, event) {
  hide();
  const distances = points.map((point) => distance(point, event));
  const least = Math.min(...distances);
  if (least > 40) return;
  shown = points[distances.indexOf(least)];
  shown.classList.add("shown");
  tip.textContent = shown.dataset.value;
  tip.hidden = false;
  tip.style.left = "0";
  const furthest = document.documentElement.clientWidth - tip.offsetWidth - 4;
  tip.style.left = `${Math.max(4, Math.min(event.clientX + 12, furthest))}px`;
  tip.style.top = `${event.clientY - tip.offsetHeight - 12}px`;
}

for (const chart of document.querySelectorAll(".chart")) {
  const points = [...chart.querySelectorAll(".tips circle")];
  for (const point of points) {
    point.dataset.value = point.textContent;
    point.textContent = "";
  }
  chart.addEventListener("mousemove", (event) => show(points, event));
  chart.addEventListener("mouseleave", hide);
}
addEventListener("scroll", hide, true);
hide();
