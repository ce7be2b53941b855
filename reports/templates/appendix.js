// Unfolds the appendix for a link into it and for printing, in browsers that do not do so alone.
function unfold(address) {
  const target = document.getElementById(address.slice(1));
  const fold = target?.closest("details");
  if (!fold) return;
  fold.open = true;
  target.scrollIntoView();
}
addEventListener("hashchange", () => unfold(location.hash));
for (const link of document.querySelectorAll('a[href^="#"]')) {
  link.addEventListener("click", () => unfold(link.hash));
}
unfold(location.hash);

let foldedBeforePrinting = [];
addEventListener("beforeprint", () => {
  foldedBeforePrinting = [...document.querySelectorAll("details:not([open])")];
  for (const fold of foldedBeforePrinting) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of foldedBeforePrinting) fold.open = false;
});
