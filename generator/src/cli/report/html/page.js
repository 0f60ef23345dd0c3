"use strict";
// The grammar's text reaches the page only as text nodes.
const byId = id => document.getElementById(id);
const { terminals, entries, symbols, productions, sets, states: rows } =
  JSON.parse(byId("automaton").textContent);
const states = rows.map(([incoming, previous, items, targets, reductions, contested, cards], id) =>
  ({ id, incoming, previous, items, targets, reductions, contested, cards, sources: [] }));
states.forEach(state => state.targets.forEach(target => states[target].sources.push(state.id)));

const PAGE = 40, MAX_LINKS = 60;
const search = byId("search");
let matches = [], shown = 0;

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.flat(Infinity));
  return element;
}
const spaced = list => list.map(item => [item, " "]);
const stateLink = id => make("a", { href: "#state-" + id }, String(id));
const row = (...cells) => make("tr", {}, cells.map(cell => make("td", {}, cell)));

function symbol(number) {
  const [name, spelling, card] = symbols[number];
  return card === null ? make("span", { title: name }, spelling)
    : make("a", { href: "#rule-" + card, className: "symbol" }, spelling);
}

function production(number, dot) {
  const [lhs, ...rhs] = productions[number].map(symbol);
  if (dot !== undefined) rhs.splice(dot, 0, make("b", { className: "point" }, "•"));
  return [lhs, ": ", spaced(rhs)];
}

function card(state) {
  const isContested = token => sets[state.contested].includes(token);
  const token = number => isContested(number) ? make("mark", {}, symbol(number)) : symbol(number);
  const prefix = [];
  for (let at = state; at.previous !== null; at = states[at.previous]) prefix.unshift(symbol(at.incoming));
  const edges = (title, areTokens) => {
    const targets = state.targets.filter(id => (states[id].incoming < terminals) === areTokens);
    const edge = id => make("span", { className: "edge" }, token(states[id].incoming), " → ", stateLink(id));
    return targets.length ? row(title, spaced(targets.map(edge))) : [];
  };
  const badges = state.cards.map(number =>
    make("a", { href: "#conflict-" + number, className: "badge" }, "conflict " + number));
  const more = state.sources.length > MAX_LINKS ? `and ${state.sources.length - MAX_LINKS} more` : "";
  return make("article", {},
    make("h2", {}, "State " + state.id + " ", spaced(badges)),
    make("table", {},
      row("after", prefix.length ? spaced(prefix) : "nothing: parsing starts here"),
      row("items", state.items.map(([number, dot, set]) => make("details", {},
        make("summary", {}, production(number, dot)),
        make("span", { className: "quiet" }, "followed by ", sets[set].map(t => symbols[t][1]).join(" "))))),
      edges("shift", true),
      state.reductions.map(([number, set]) => row(number < entries ? "accept" : "reduce",
        [make("div", {}, production(number)), make("div", { className: "quiet" }, "on ", spaced(sets[set].map(token)))])),
      edges("go to", false),
      state.sources.length ? row("from", [spaced(state.sources.slice(0, MAX_LINKS).map(stateLink)), more]) : []));
}

function showMore() {
  byId("state-list").append(...matches.slice(shown, shown += PAGE).map(card));
  byId("more").hidden = shown >= matches.length;
}

function list(found, summary) {
  [matches, shown] = [found, 0];
  byId("matches").textContent = summary;
  byId("state-list").replaceChildren();
  showMore();
}

// A state matches if each word is its number, or part of a symbol of its items.
function filterStates(words) {
  const tests = words.map(word => {
    if (/^\d+$/.test(word)) return state => state.id === Number(word);
    const named = symbols.map(([name, spelling]) => (name + " " + spelling).toLowerCase().includes(word));
    const uses = productions.map(list => list.some(number => named[number]));
    return state => state.items.some(([number]) => uses[number]) ||
      word === "conflict" && (state.cards.length > 0 || sets[state.contested].length > 0);
  });
  const found = states.filter(state => tests.every(test => test(state)));
  list(found, `${found.length} of ${states.length} states`);
}

function filterCards(section, words) {
  for (const article of section.querySelectorAll("article")) {
    const parts = section.id === "rules" ? article.querySelectorAll("h2 code, text") : [article];
    article.words ??= [...parts].map(part => part.textContent).join(" ").toLowerCase();
    article.hidden = !words.every(word => article.words.includes(word));
  }
}

function filter() {
  const section = document.querySelector("section:not([hidden])");
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  if (section.id === "states") filterStates(words); else filterCards(section, words);
}

// The address names a tab, such as #rules, or one thing on it, such as #state-7.
function route() {
  const name = decodeURIComponent(location.hash.slice(1));
  const [, kind, key] = /^(conflict|rule|state)(?:s|-(.*))$/.exec(name) ??
    [, byId("conflict-1") ? "conflict" : "rule"];
  const tab = kind + "s";
  document.querySelectorAll("section").forEach(section => section.hidden = section.id !== tab);
  document.querySelectorAll("nav a").forEach(link => link.classList.toggle("current", link.hash === "#" + tab));
  if (key !== undefined) search.value = "";
  if (kind === "state" && /^\d+$/.test(key)) list(states.slice(Number(key)), `from state ${key} on`);
  else filter();
  if (key !== undefined && byId(name)) byId(name).scrollIntoView(); else scrollTo(0, 0);
}

search.addEventListener("input", filter);
byId("more").addEventListener("click", showMore);
addEventListener("hashchange", route);
route();
