const table = document.getElementById("populations");
const search = document.getElementById("search");
const rowsOf = (parent) => [...parent.querySelectorAll("tr[data-search]")];
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

search.parentElement.hidden = false;
search.addEventListener("input", () => {
  const wanted = plain(search.value).split(/\s+/);
  const rows = rowsOf(table);
  for (const row of rows) {
    row.hidden = !wanted.every((word) => plain(row.dataset.search).includes(word));
  }
  for (const group of table.tBodies) {
    group.hidden = rowsOf(group).every((row) => row.hidden);
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").textContent = `${shown} of ${rows.length} shown`;
});

for (const button of table.tHead.querySelectorAll("button")) {
  button.addEventListener("click", () => {
    const heading = button.parentElement;
    const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const compare = (first, second) => {
      const [a, b] = [first, second].map((row) => row.cells[heading.cellIndex].dataset.order);
      if (a === "" || b === "") return (a === "") - (b === ""); // the unknown go last either way
      return direction * (heading.cellIndex ? a - b : a.localeCompare(b));
    };
    for (const group of table.tBodies) group.append(...rowsOf(group).sort(compare));
  });
}
