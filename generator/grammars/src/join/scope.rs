//! Decides which rule each name means in each file.
//!
//! A rule is private to its file unless it is `%public` or a start symbol. A public rule may be
//! defined in several parts, and a private one hides a public one of the same name. Every file
//! sees the private rules of the standard library, unless it sees another rule of that name.

use super::{Provenance, Rule, RuleId};
use crate::declarations::{Declarations, twice};
use crate::syntax::{self, Declaration, Spec};
use rmenhir_common::collections::{IndexMap, IndexSet, IndexVec};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics, count};
use rmenhir_common::source::{FileId, Sources};
use std::path::Path;

pub(crate) struct Scope {
    /// For each name, its rules and the file to which each is private, if it is.
    names: IndexMap<String, Vec<(Option<FileId>, RuleId)>>,
    standard: Option<FileId>,
}

impl Scope {
    /// Also gives the rules, still without branches, and the rule that each definition adds to.
    pub fn new(
        sources: &Sources,
        specs: &[Spec],
        standard: Option<FileId>,
        declarations: &Declarations,
        diagnostics: &mut Diagnostics,
    ) -> (Scope, IndexVec<RuleId, Rule>, Vec<RuleId>) {
        let mut starts = IndexSet::default();
        for declaration in specs.iter().flat_map(|spec| &spec.declarations) {
            if let Declaration::Start { symbols, .. } = declaration {
                starts.extend(symbols.iter().map(|name| name.text.as_str()));
            }
        }
        let mut scope = Scope { names: IndexMap::default(), standard };
        let mut rules: IndexVec<RuleId, Rule> = IndexVec::new();
        let mut owners = Vec::new();
        let mut in_file: IndexMap<(FileId, &str), &syntax::Rule> = IndexMap::default();
        for definition in specs.iter().flat_map(|spec| &spec.rules) {
            let name = &definition.name;
            let is_public =
                |rule: &syntax::Rule| rule.public || starts.contains(name.text.as_str());
            if let Some(id) =
                declarations.prec_name(&name.text).filter(|_| Some(name.loc.file) != standard)
            {
                let token =
                    declarations.terminal(&name.text).map(|token| &declarations.terminals[token]);
                let what =
                    if token.is_some() { "a token" } else { "the name of a precedence level" };
                let declared = token
                    .and_then(|token| token.loc)
                    .or(declarations.precedence[id].level.map(|level| level.loc));
                let error =
                    Diagnostic::error(format!("`{}` is {what}, so it cannot be a rule", name.text))
                        .at(name.loc, "");
                diagnostics.push(match declared {
                    Some(loc) => error.also(loc, "declared here"),
                    None => error,
                });
            }
            if let Some(first) = in_file.insert((name.loc.file, &name.text), definition)
                && !(is_public(first) && is_public(definition))
            {
                let error = twice(
                    format!("the rule `{}` is defined twice", name.text),
                    name.loc,
                    first.name.loc,
                );
                diagnostics.push(
                    error.help("join the productions with `|`, or mark every part `%public`"),
                );
            }
            let owner = (!is_public(definition)).then_some(name.loc.file);
            let is_standard = Some(name.loc.file) == standard;
            let homonyms = scope.names.entry(name.text.clone()).or_default();
            owners.push(match homonyms.iter().find(|(file, _)| *file == owner) {
                Some(&(_, id)) => {
                    extend(&mut rules[id], definition, is_standard, diagnostics);
                    id
                }
                None => {
                    let id = rules.push(Rule {
                        name: name.text.clone(),
                        loc: name.loc,
                        docs: definition.docs,
                        provenance: if is_standard {
                            Provenance::Standard
                        } else {
                            Provenance::Named
                        },
                        inline: definition.inline,
                        arity: definition.parameters.len(),
                        attributes: definition.attributes.clone(),
                        branches: Vec::new(),
                    });
                    homonyms.push((owner, id));
                    id
                }
            });
        }
        scope.rename_homonyms(sources, &mut rules);
        (scope, rules, owners)
    }

    /// Leaves a name to the user's public rule, or else to the first, and prefixes the others.
    fn rename_homonyms(&self, sources: &Sources, rules: &mut IndexVec<RuleId, Rule>) {
        let mut taken: IndexSet<String> = self.names.keys().cloned().collect();
        for id in rules.ids() {
            let homonyms = &self.names[&rules[id].name];
            let public = homonyms
                .iter()
                .find(|&&(file, id)| file.is_none() && rules[id].provenance == Provenance::Named);
            if public.unwrap_or(&homonyms[0]).1 != id {
                let file = Path::new(&sources.file(rules[id].loc.file).name)
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy();
                let prefix = file.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
                let mut name = format!(
                    "{}_{}",
                    prefix.trim_start_matches(|c: char| !c.is_ascii_alphabetic()),
                    rules[id].name
                );
                while !taken.insert(name.clone()) {
                    name.insert(0, '_');
                }
                rules[id].name = name;
            }
        }
    }

    pub fn find(&self, name: &str, file: FileId) -> Option<RuleId> {
        let homonyms = self.names.get(name)?;
        let owned_by = |owner| homonyms.iter().find(|(file, _)| *file == owner);
        [Some(file), None, self.standard].into_iter().find_map(owned_by).map(|&(_, id)| id)
    }

    #[cfg(feature = "cli")]
    pub fn is_private(&self, name: &str, rule: RuleId) -> bool {
        self.names[name].iter().any(|&(file, id)| id == rule && file.is_some())
    }

    /// A rule of this name, whether or not it is visible.
    pub fn find_anywhere(&self, name: &str) -> Option<RuleId> {
        Some(self.names.get(name)?[0].1)
    }

    pub fn visible(&self, file: FileId) -> impl Iterator<Item = &str> {
        self.names.keys().map(String::as_str).filter(move |name| self.find(name, file).is_some())
    }
}

/// Adds a further part to a public rule.
fn extend(rule: &mut Rule, part: &syntax::Rule, is_standard: bool, diagnostics: &mut Diagnostics) {
    rule.attributes.extend(part.attributes.iter().cloned());
    let describe = |inline, arity| {
        format!("{}{}", if inline { "`%inline`, " } else { "" }, count(arity, "parameter"))
    };
    let (first, second) =
        (describe(rule.inline, rule.arity), describe(part.inline, part.parameters.len()));
    if first == second {
        return;
    }
    diagnostics.push(if is_standard {
        Diagnostic::error(format!(
            "the name `{}` is taken by a rule of the standard library",
            rule.name
        ))
        .at(rule.loc, first)
        .note(format!(
            "a start symbol or a `%public` rule extends the standard one, which has {second}"
        ))
        .help("rename this rule, or pass `--no-stdlib`")
    } else {
        Diagnostic::error(format!("the parts of the rule `{}` differ", rule.name))
            .at(part.name.loc, second)
            .also(rule.loc, first)
    });
}
