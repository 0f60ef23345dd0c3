//! The words of syntax errors: what to call a token, which rules to name instead of their first
//! tokens, and which tokens are brackets. All of it is a guess that `[@name "…"]` overrides.

use crate::hash::{FastMap, Interner};
use crate::index::{Idx, IndexVec, index_type};
use crate::mly::Parser;
use crate::mly::expand::Part;
use crate::mly::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::mly::join::Provenance;
use crate::mly::join::declarations::unquote;
use crate::mly::lr::StateId;
use crate::mly::syntax::Attribute;
use std::collections::BTreeSet;

/// Fewer tokens than this are clearer listed than named.
const MIN_GROUP: usize = 3;

const ABBREVIATIONS: [(&str, &str); 16] = [
    ("expr", "expression"),
    ("exp", "expression"),
    ("e", "expression"),
    ("stmt", "statement"),
    ("stat", "statement"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("arg", "argument"),
    ("param", "parameter"),
    ("pat", "pattern"),
    ("ty", "type"),
    ("typ", "type"),
    ("ident", "identifier"),
    ("lit", "literal"),
    ("op", "operator"),
    ("instr", "instruction"),
];

fn given_name(attributes: &[Attribute]) -> Option<String> {
    attributes
        .iter()
        .rfind(|attribute| attribute.name == "name")
        .map(|attribute| unquote(&attribute.payload))
}

pub(super) fn phrase(grammar: &Grammar, terminal: Terminal) -> String {
    let info = &grammar.terminals()[terminal];
    given_name(&info.attributes).unwrap_or_else(|| {
        match (info.alias_text().as_deref(), info.name.as_str()) {
            (Some("\\n"), _) | (None | Some(""), "EOL" | "NEWLINE") => "end of line".into(),
            (None | Some(""), "EOF" | "EOI") => "end of input".into(),
            (None | Some(""), "error" | "#") => "an invalid token".into(),
            (None | Some(""), name) => name.into(),
            (Some(alias), _) => format!("`{alias}`"),
        }
    })
}

/// `simple_expr` as "a simple expression"; `None` for a name that reads as a list, or as nothing.
fn noun(name: &str) -> Option<String> {
    let expand = |word| {
        ABBREVIATIONS
            .iter()
            .copied()
            .find(|&(short, _)| short == word)
            .map_or(word, |(_, long)| long)
    };
    let words: Vec<&str> = name
        .split('_')
        .map(|word| expand(word.trim_end_matches(|c: char| c.is_ascii_digit())))
        .filter(|word| !word.is_empty())
        .collect();
    let last = words.last()?;
    let is_plural = last.ends_with('s')
        && !last.ends_with("ss")
        && !last.ends_with("us")
        && !last.ends_with("is");
    let is_list = words.len() > 1
        && words.iter().any(|word| matches!(*word, "list" | "seq" | "sequence" | "opt"));
    let text = words.join(" ");
    let article = if text.starts_with(['a', 'e', 'i', 'o'])
        || (text.starts_with('u')
            && !text.starts_with("una")
            && !text.starts_with("uni")
            && !text.starts_with("us"))
    {
        "an"
    } else {
        "a"
    };
    (!is_plural && !is_list && text.len() > 2).then(|| format!("{article} {text}"))
}

index_type!(ListId);

/// The groups of tokens that each state's errors may speak of.
pub(super) struct Hints {
    pub groups: Vec<(String, Vec<Terminal>)>,
    pub lists: Vec<Vec<u32>>,
    pub of_state: IndexVec<StateId, u32>,
}

impl Hints {
    pub fn new(parser: &Parser) -> Hints {
        let Parser { grammar, analysis, automaton } = parser;
        let names = rule_phrases(parser);
        let mut groups = token_groups(grammar);
        let of_token: FastMap<Terminal, u32> = groups
            .iter()
            .zip(0..)
            .flat_map(|((_, tokens), group)| tokens.iter().map(move |&token| (token, group)))
            .collect();
        let mut numbers: FastMap<(&str, Vec<Terminal>), u32> = FastMap::default();
        let mut of_rule: IndexVec<Nonterminal, Option<Vec<u32>>> =
            IndexVec::filled(None, grammar.nonterminals.len());
        // The groups for a rule: its own, or else those of the rules that it can start with.
        let mut groups_for = |rule: Nonterminal| {
            let (mut seen, mut pending, mut found) =
                (BTreeSet::from([rule]), vec![rule], Vec::new());
            while let Some(rule) = pending.pop() {
                let Some(phrase) = &names[rule] else {
                    let leading = grammar.nonterminals[rule]
                        .productions
                        .iter()
                        .flat_map(|&id| analysis.leading(&grammar.productions[id].rhs));
                    pending.extend(
                        leading
                            .filter_map(|symbol| symbol.nonterminal())
                            .filter(|&inner| seen.insert(inner)),
                    );
                    continue;
                };
                let tokens =
                    analysis.first[rule].iter().filter(|&token| token < grammar.error()).collect();
                found.push(*numbers.entry((phrase, tokens)).or_insert_with_key(|(_, tokens)| {
                    groups.push((phrase.clone(), tokens.clone()));
                    groups.len() as u32 - 1
                }));
            }
            found
        };
        let mut lists: Interner<ListId, Vec<u32>> = Interner::new();
        let of_state = automaton.states.enumerate().map(|(id, state)| {
            let mut list: Vec<u32> =
                state.shifts().filter_map(|(token, _)| of_token.get(&token).copied()).collect();
            for rule in
                automaton.kernel(id).iter().filter_map(|item| item.next(grammar)?.nonterminal())
            {
                list.extend(of_rule[rule].get_or_insert_with(|| groups_for(rule)).iter());
            }
            list.sort_unstable();
            list.dedup();
            lists.intern(&list).index() as u32
        });
        let of_state = of_state.collect();
        Hints { groups, lists: lists.values().iter().cloned().collect(), of_state }
    }
}

/// What to call each rule that is worth naming.
fn rule_phrases(parser: &Parser) -> IndexVec<Nonterminal, Option<String>> {
    let Parser { grammar, analysis, .. } = parser;
    let proper = || grammar.productions.iter().filter(|production| production.recipe.is_some());
    let used: BTreeSet<Nonterminal> = proper()
        .flat_map(|production| &production.rhs)
        .filter_map(|symbol| symbol.nonterminal())
        .collect();
    let given = |id: Nonterminal| given_name(&grammar.instance(id).attributes);
    let guess = |id: Nonterminal| {
        let rule = &grammar.expanded.joined.rules[grammar.instance(id).rule];
        let is_worth_naming = rule.provenance == Provenance::Named
            && rule.arity == 0
            && used.contains(&id)
            && !analysis.nullable(Symbol::Nonterminal(id))
            && analysis.first[id].len() >= MIN_GROUP;
        noun(&rule.name).filter(|_| is_worth_naming)
    };
    let own: IndexVec<Nonterminal, Option<String>> =
        grammar.nonterminals.ids().map(|id| given(id).or_else(|| guess(id))).collect();
    // In a ladder such as expression, term, factor, each rung is called by the name of the top.
    let mut above = IndexVec::filled(None, grammar.nonterminals.len());
    for production in proper() {
        let is_rung = |lower: Nonterminal| {
            own[production.lhs].is_some()
                && analysis.first[lower] == analysis.first[production.lhs]
                && given(lower).is_none()
        };
        if let [Symbol::Nonterminal(lower)] = production.rhs[..]
            && is_rung(lower)
        {
            // A rung has one rule above it. Several mean that it is a thing in its own right.
            above[lower] = Some(above[lower].is_none().then_some(production.lhs));
        }
    }
    const MAX_RUNGS: usize = 50;
    let top = |id: Nonterminal| {
        std::iter::successors(Some(id), |&rung| above[rung].flatten())
            .take(MAX_RUNGS)
            .last()
            .unwrap_or(id)
    };
    grammar.nonterminals.ids().map(|id| own[top(id)].clone()).collect()
}

/// The groups that no rule stands for once it is inlined: named `%inline` rules, and operators.
fn token_groups(grammar: &Grammar) -> Vec<(String, Vec<Terminal>)> {
    let expanded = &grammar.expanded;
    let lone_tokens = |instance: &crate::mly::expand::Instance| -> BTreeSet<Terminal> {
        let lone = |&clause| {
            if let [Part::Terminal(token)] = expanded.clauses[clause].parts[..] {
                Some(token)
            } else {
                None
            }
        };
        instance.clauses.iter().filter_map(lone).filter(|&token| token < grammar.error()).collect()
    };
    let mut operators = BTreeSet::new();
    for production in grammar.productions.iter() {
        let own = Symbol::Nonterminal(production.lhs);
        if let [left @ Symbol::Nonterminal(_), middle, right @ Symbol::Nonterminal(_)] =
            production.rhs[..]
            && (left == own || right == own || left == right)
        {
            match middle {
                Symbol::Terminal(token) => {
                    operators.extend((token < grammar.error()).then_some(token))
                }
                Symbol::Nonterminal(rule) => operators.extend(lone_tokens(grammar.instance(rule))),
            }
        }
    }
    operators.retain(|&token| {
        let info = &grammar.terminals()[token];
        let is_separator = ["COMMA", "SEMI", "COLON", "DOT", "NEWLINE", "EOL"]
            .iter()
            .any(|word| info.name.to_uppercase().contains(word));
        !is_separator && !matches!(info.alias_text().as_deref(), Some("," | ";" | ":" | "." | ":="))
    });
    let mut groups = Vec::from_iter(
        (operators.len() > MIN_GROUP)
            .then(|| ("an operator".into(), operators.into_iter().collect())),
    );
    for instance in
        expanded.instances.iter().filter(|instance| expanded.joined.rules[instance.rule].inline)
    {
        groups.extend(
            given_name(&instance.attributes)
                .map(|name| (name, lone_tokens(instance).into_iter().collect())),
        );
    }
    groups
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bracket {
    pub open: Terminal,
    pub close: Terminal,
}

/// The tokens that look like a pair, and of which the first never comes without the second.
pub(super) fn brackets(grammar: &Grammar) -> Vec<Bracket> {
    let spelling = |token: Terminal| {
        let info = &grammar.terminals()[token];
        info.alias_text()
            .filter(|alias| !alias.is_empty())
            .unwrap_or_else(|| info.name.clone())
            .to_uppercase()
    };
    let spellings: IndexVec<Terminal, String> = grammar.terminals().ids().map(spelling).collect();
    let looks_paired = |open: &str, close: &str, opens_production: bool| {
        let by_word = [
            ("L", "R"),
            ("LEFT", "RIGHT"),
            ("OPEN", "CLOSE"),
            ("BEGIN", "END"),
            ("REPEAT", "UNTIL"),
        ];
        [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].iter().any(|&(left, right)| {
            open.contains(left) && close.contains(right) && !close.contains(left)
        }) || by_word.iter().any(|&(left, right)| {
            open.strip_prefix(left).is_some_and(|rest| close.strip_prefix(right) == Some(rest))
                || open
                    .strip_suffix(left)
                    .is_some_and(|rest| close.strip_suffix(right) == Some(rest))
        }) || (opens_production && close == "END" && open.chars().all(char::is_alphabetic))
    };
    /// How many tokens further on in its production a closing bracket is looked for.
    const REACH: usize = 16;
    let (mut pairs, mut unpaired) = (BTreeSet::new(), BTreeSet::new());
    for production in grammar
        .productions
        .iter()
        .filter(|production| !production.rhs.contains(&Symbol::Terminal(grammar.error())))
    {
        let tokens: Vec<Terminal> =
            production.rhs.iter().filter_map(|symbol| symbol.terminal()).collect();
        for (at, &open) in tokens.iter().enumerate() {
            let opens_production = at == 0
                && production.rhs[0] == Symbol::Terminal(open)
                && grammar.terminals()[open].ty.is_none();
            match tokens[at + 1..]
                .iter()
                .take(REACH)
                .find(|&&close| looks_paired(&spellings[open], &spellings[close], opens_production))
            {
                Some(&close) => pairs.insert(Bracket { open, close }),
                None => unpaired.insert(open),
            };
        }
    }
    pairs.into_iter().filter(|bracket| !unpaired.contains(&bracket.open)).collect()
}
