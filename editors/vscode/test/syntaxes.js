// Runs the grammars with VS Code's own engine, and with its grammar of Rust.

const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const home = path.join(__dirname, "..");
const files = { "source.rust": "node_modules/tm-grammars/grammars/rust.json" };
for (const grammar of require("../package.json").contributes.grammars) files[grammar.scopeName] = grammar.path;

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar: async (scope) => JSON.parse(fs.readFileSync(path.join(home, files[scope]), "utf8")),
});

async function tokenize(scope, text) {
  const grammar = await registry.loadGrammar(scope);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((it) => ({ text: line.slice(it.startIndex, it.endIndex), scopes: it.scopes.join(" ") }));
  });
}

// Each piece, in order, must be a token with that scope. It is in Rust only if the scope says so.
async function check(scope, text, expected) {
  const tokens = await tokenize(scope, text);
  for (const [piece, wanted] of expected) {
    const [token] = tokens.splice(0, tokens.findIndex((it) => it.text.trim() === piece) + 1).slice(-1);
    assert.ok(token?.scopes.includes(wanted), `${piece}: ${token?.scopes}`);
    assert.equal(token.scopes.includes("meta.embedded.rust"), wanted.endsWith("rust"), `${piece}: ${token.scopes}`);
  }
}

test("a grammar", () =>
  check(
    "source.rmenhir",
    `%{ use a::{b, c}; fn f() { g('}') } %}
%token <Box<dyn Fn(&'input str) -> Vec<u8>>> INT "{" [@missing v[0]] (* a (* b *) c *) EOF
%%
sum(item): x = item { if x { "}" } else { $loc } } | PLUS {}
let other := ~ = sum; <Some>
%%
struct S;`,
    [
      ["use", "keyword.other.rust"],
      ["f", "entity.name.function.rust"],
      ["%token", "keyword"],
      ["u8", "entity.name.type.numeric.rust"],
      ["INT", "enummember"],
      ['"{"', "string"],
      ["[@missing", "attribute"],
      ["c", "comment"],
      ["EOF", "enummember"],
      ["sum", "entity.name.function"],
      ["x", "variable.parameter"],
      ["else", "keyword.control.rust"],
      ["PLUS", "enummember"],
      ["other", "entity.name.function"],
      ["struct", "rust"],
    ],
  ));

test("a lexer", () =>
  check(
    "source.rlex",
    String.raw`{ fn f<'a>(x: &'a str) { } macro_rules! m { () => {} } }
%error <E<'input>>
let quote = ['\'' '{' '"'] | re"\p{L}" // {
rule token(depth: usize) -> Token<'input> = parse
  | "(*" as text { match text { _ => b'}' } }
  | eof { EOF }`,
    [
      ["%error", "keyword"],
      ["quote", "variable"],
      ["'{'", "string"],
      ['re"', "string.regexp"],
      ["// {", "comment"],
      ["token", "entity.name.function"],
      ["usize", "rust"],
      ["parse", "keyword"],
      ["(*", "string"],
      ["match", "keyword.control.rust"],
      ["eof", "constant"],
    ],
  ));

test("messages", () =>
  check("source.rmenhir-messages", '# A comment.\nmain: INT "+"\n\nhelp: Add a number.', [
    ["# A comment.", "comment"],
    ["main", "entity.name.function"],
    ['INT "+"', "enummember"],
  ]));

test("in the samples, all that is opened is closed", async () => {
  const samples = path.join(home, "../../samples");
  const specs = fs.readdirSync(samples, { recursive: true }).filter((name) => /\.ml[ly]$/.test(name));
  assert.ok(specs.length > 10);
  for (const name of specs) {
    const [text, isGrammar] = [fs.readFileSync(path.join(samples, name), "utf8"), name.endsWith("y")];
    const hasTrailer = text.match(/^%%/gm)?.length > 1;
    const scope = isGrammar ? "source.rmenhir" : "source.rlex";
    const last = (await tokenize(scope, `${hasTrailer ? text.slice(0, text.lastIndexOf("\n%%")) : text}\n|`)).at(-1);
    assert.equal(last.scopes, `${scope} keyword.operator.${scope.slice("source.".length)}`, name);
  }
});
