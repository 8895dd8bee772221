(() => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const form = byId("search"), query = byId("query"), matches = byId("matches"), found = byId("found");
  const mostListed = 40;
  // A number is found with or without its commas, and an apostrophe however it is typed.
  const plain = (text) => text.toLowerCase().replace(/[,$]/g, "").replace(/[‘’]/g, "'").replace(/[“”]/g, '"');
  const textOf = (e) => (e.cells ? [...e.cells].map((cell) => cell.textContent).join(" ") : e.textContent).replace(/\s+/g, " ").trim();
  let passages, marked;

  function reveal(element) {
    element.closest("details")?.setAttribute("open", "");
    marked?.classList.remove("found");
    marked = element;
    element.classList.add("found");
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
    element.scrollIntoView({ block: "center" });
  }

  function item({ element, text }, word) {
    const home = element.closest("figure") ?? element.closest("section");
    const li = document.createElement("li"), link = document.createElement("a"), place = document.createElement("small");
    const start = text.length > 110 ? Math.max(0, plain(text).indexOf(word) - 30) : 0;
    link.href = "#" + home.id;
    place.textContent = home.firstElementChild.textContent;
    link.append((start ? "…" : "") + text.slice(start, start + 110) + (text.length > start + 110 ? "…" : ""), place);
    link.addEventListener("click", (event) => { event.preventDefault(); reveal(element); });
    li.append(link);
    return li;
  }

  function search() {
    passages ??= [...document.querySelectorAll("main :is(h2, h3, h4, figcaption, p, section > :is(ul, ol) > li, tr, dl > div)")].map((element) => {
      const text = textOf(element);
      return { element, text, key: plain(text) };
    });
    const words = plain(query.value).split(/\s+/).filter(Boolean).map((word) => word.replace(/^[-−](?=\d)/, "(")); // as negatives print
    const hits = words.length ? passages.filter((p) => !p.element.closest("[hidden]") && words.every((word) => p.key.includes(word))) : [];
    matches.replaceChildren(...hits.slice(0, mostListed).map((hit) => item(hit, words[0])));
    found.textContent = !words.length ? "" : hits.length === 1 ? "1 match"
      : hits.length > mostListed ? `The first ${mostListed} of ${hits.length} matches` : `${hits.length || "No"} matches`;
  }

  form.hidden = false;
  query.addEventListener("input", search);
  form.addEventListener("submit", (event) => { event.preventDefault(); matches.querySelector("a")?.click(); });
  if (!matchMedia("(min-width: 64rem)").matches) byId("contents").open = false;
})();
