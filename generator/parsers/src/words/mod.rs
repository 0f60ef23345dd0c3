//! The words of syntax errors: what to call a token, which rules to name instead of their first
//! tokens, and which tokens are brackets. All of it is a guess that `[@name "…"]` overrides.

mod brackets;
mod operators;

pub(super) use brackets::{Bracket, brackets};
use operators::operators;
use rmenhir_common::collections::{
    Idx, IndexMap, IndexSet, IndexVec, Interner, IteratorExt, index_type,
};
use rmenhir_grammars::Parser;
use rmenhir_grammars::declarations::unquote;
use rmenhir_grammars::expand::Part;
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use rmenhir_grammars::join::Provenance;
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::syntax::Attribute;

/// Fewer tokens than this are clearer listed than named.
const MIN_GROUP: usize = 3;

/// How far a ladder of rules is followed.
const MAX_RUNGS: usize = 50;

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

/// How the help of a repair speaks of a rule that it inserts.
pub(super) fn stand_in_phrase(grammar: &Grammar, rule: Nonterminal) -> String {
    let name = &grammar.nonterminals[rule].name;
    let given = given_name(&grammar.instance(rule).attributes);
    given.or_else(|| noun(name)).unwrap_or_else(|| format!("a `{name}`"))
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
        let mut of_token = IndexVec::filled(Vec::new(), grammar.terminals().len());
        for ((_, tokens), group) in groups.iter().zip(0..) {
            for &token in tokens.iter() {
                of_token[token].push(group);
            }
        }
        let mut numbers: IndexMap<(&str, Vec<Terminal>), u32> = IndexMap::default();
        let mut of_rule: IndexVec<Nonterminal, Option<Vec<u32>>> =
            IndexVec::filled(None, grammar.nonterminals.len());
        // The groups for a rule: its own, or else those of the rules that it can start with.
        let mut groups_for = |rule: Nonterminal| {
            let (mut seen, mut pending, mut found) = (IndexSet::default(), vec![rule], Vec::new());
            seen.insert(rule);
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
        let mut lists: Interner<ListId, Vec<u32>> = Interner::default();
        let of_state = automaton.states.enumerate().map(|(id, state)| {
            let mut list: Vec<u32> =
                state.shifts().flat_map(|(token, _)| &of_token[token]).copied().collect();
            for rule in
                automaton.kernel(id).iter().filter_map(|item| item.next(grammar)?.nonterminal())
            {
                list.extend_from_slice(of_rule[rule].get_or_insert_with(|| groups_for(rule)));
            }
            lists.intern(&list.into_iter().distinct()).index() as u32
        });
        let of_state = of_state.collect();
        Hints { groups, lists: lists.values().iter().cloned().collect(), of_state }
    }
}

/// What to call each rule that is worth naming.
fn rule_phrases(parser: &Parser) -> IndexVec<Nonterminal, Option<String>> {
    let Parser { grammar, analysis, .. } = parser;
    let proper = || grammar.productions.iter().filter(|production| production.recipe.is_some());
    let mut users = IndexVec::filled(IndexSet::default(), grammar.nonterminals.len());
    for production in proper() {
        for rule in production.rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
            users[rule].insert(production.lhs);
        }
    }
    let given = |id: Nonterminal| given_name(&grammar.instance(id).attributes);
    let guess = |id: Nonterminal| {
        let rule = &grammar.expanded.joined.rules[grammar.instance(id).rule];
        let is_worth_naming = rule.provenance == Provenance::Named
            && rule.arity == 0
            && !users[id].is_empty()
            && !analysis.nullable(Symbol::Nonterminal(id))
            && analysis.first[id].len() >= MIN_GROUP;
        noun(&rule.name).filter(|_| is_worth_naming)
    };
    let own: IndexVec<Nonterminal, Option<String>> =
        grammar.nonterminals.ids().map(|id| given(id).or_else(|| guess(id))).collect();
    // In a ladder such as expression, term, factor, each rung is called by the name of the top.
    let mut above = IndexVec::filled(None, grammar.nonterminals.len());
    for production in proper() {
        let upper = production.lhs;
        let siblings = &grammar.nonterminals[upper].productions;
        // `condition: expr` is one use of expressions among others, and not their name.
        let is_one_use = |lower: Nonterminal| {
            siblings.len() == 1
                && own[upper].as_deref() != Some("an expression")
                && users[lower].iter().any(|&user| user != upper && user != lower)
        };
        // What follows an application is an argument, and not an application.
        let is_repeated = |lower: Nonterminal| {
            let repetition = [upper, lower].map(Symbol::Nonterminal);
            siblings.iter().any(|&id| grammar.productions[id].rhs[..] == repetition)
        };
        let is_rung = |lower: Nonterminal| {
            own[upper].is_some()
                && analysis.first[lower] == analysis.first[upper]
                && given(lower).is_none()
                && !is_one_use(lower)
                && !is_repeated(lower)
        };
        if let [Symbol::Nonterminal(lower)] = production.rhs[..]
            && is_rung(lower)
        {
            // A rung has one rule above it. Several mean that it is a thing in its own right.
            above[lower] = Some(above[lower].is_none().then_some(upper));
        }
    }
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
    let lone_tokens = |instance: &rmenhir_grammars::expand::Instance| {
        let lone = |&clause| {
            if let [Part::Terminal(token)] = expanded.clauses[clause].parts[..] {
                Some(token)
            } else {
                None
            }
        };
        instance.clauses.iter().filter_map(lone).filter(|&token| token < grammar.error()).distinct()
    };
    let mut groups: Vec<_> =
        operators(grammar).into_iter().map(|tokens| ("an operator".to_owned(), tokens)).collect();
    for instance in
        expanded.instances.iter().filter(|instance| expanded.joined.rules[instance.rule].inline)
    {
        groups.extend(given_name(&instance.attributes).map(|name| (name, lone_tokens(instance))));
    }
    groups
}
