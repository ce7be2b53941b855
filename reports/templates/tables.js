// A table too wide for the screen shows each row as a block. Without scripts, it scrolls sideways.
function fitTables() {
  const frames = [...document.querySelectorAll(".cells")];
  for (const frame of frames) frame.classList.remove("stacked");
  for (const frame of frames.filter((each) => each.scrollWidth > each.clientWidth)) {
    const headings = [...frame.querySelectorAll("th")].map((heading) => heading.textContent);
    for (const cell of frame.querySelectorAll("td")) cell.dataset.heading = headings[cell.cellIndex] ?? "";
    // A first cell is blank where it would repeat the one above.
    let group = "";
    for (const cell of frame.querySelectorAll("td:first-child")) {
      group = cell.textContent || group;
      cell.dataset.group = group;
    }
    frame.classList.add("stacked");
  }
}
addEventListener("resize", fitTables);
addEventListener("toggle", fitTables, true);
fitTables();
