// A row lists its cells' ranks in their columns. A cell without a rank goes last either way.
for (const heading of document.querySelectorAll("th[data-sort]")) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  heading.addEventListener("click", () => {
    const order = heading.getAttribute("aria-sort");
    const ascending = order ? order === "descending" : !heading.classList.contains("number");
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    const place = (row) => {
      const rank = row.dataset.ranks.split(",")[heading.cellIndex];
      if (rank === "") return Number.MAX_SAFE_INTEGER;
      return ascending ? Number(rank) : -Number(rank);
    };
    const body = heading.closest("table").tBodies[0];
    body.append(...[...body.rows].sort((a, b) => place(a) - place(b)));
  });
}
