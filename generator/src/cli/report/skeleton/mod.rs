//! Prints a spec as the first step of a port to Rust.
//!
//! The result is the user's own text, edited in place so that its layout and comments stay. Each
//! action becomes `todo!()`, and OCaml code is kept beside it as a comment.

mod types;

use rmenhir_common::diagnostic::{Diagnostics, Reported};
use rmenhir_common::host::scan::Scanner;
use rmenhir_common::host::{Language, rust};
use rmenhir_common::source::{FileId, Loc, Sources};
use rmenhir_grammars::read::read;
use rmenhir_grammars::syntax::{
    Action, Actual, Attribute, Declaration, Group, Name, Pattern, Production, RuleSyntax, Spec,
};
use std::collections::{BTreeMap, HashMap, HashSet};
use types::Types;

struct Editor<'a> {
    sources: &'a Sources,
    is_ocaml: bool,
    in_colon_rule: bool,
    types: Types,
    /// What replaces each place. No two overlap.
    edits: BTreeMap<Loc, String>,
    /// Every name of a symbol, where it is defined and where it is used.
    names: Vec<&'a Name>,
}

/// The files, which make a valid grammar, as one Rust spec.
pub(crate) fn skeleton(
    sources: &Sources,
    files: &[FileId],
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Result<String, Reported> {
    let specs =
        files.iter().map(|&file| read(sources, file, language, &Default::default(), diagnostics));
    let specs = specs.collect::<Result<Vec<_>, _>>()?;
    let mut editor = Editor {
        sources,
        is_ocaml: language == Language::Ocaml,
        in_colon_rule: false,
        types: Types::default(),
        edits: BTreeMap::new(),
        names: Vec::new(),
    };
    for spec in &specs {
        for declaration in spec.declarations.iter() {
            editor.declaration(declaration);
        }
        for rule in &spec.rules {
            editor.names.extend(std::iter::once(&rule.name).chain(&rule.parameters));
            editor.attributes(&rule.attributes);
            editor.in_colon_rule = rule.syntax == RuleSyntax::Colon;
            editor.groups(&rule.groups);
        }
        if let Some(loc) = spec.trailer {
            editor.items(loc);
        }
    }
    editor.keep_private_rules_apart(&specs);

    let mut sections = [editor.types.header(), String::new(), String::new()];
    for spec in &specs {
        let end = sources.file(spec.file).text.len();
        let guessed = sources.guessed_encoding(spec.file);
        if let Some(warning) = guessed {
            diagnostics.push(warning);
        }
        let rules_end = spec.trailer.map_or(end, |loc| loc.start() - "%%".len());
        let bounds = [
            0..spec.separator.start(),
            spec.separator.end()..rules_end,
            spec.trailer.map_or(end, Loc::start)..end,
        ];
        for (section, range) in sections.iter_mut().zip(bounds) {
            if !section.is_empty() && !section.ends_with('\n') {
                section.push('\n');
            }
            *section += &editor.edited(Loc::new(spec.file, range));
        }
    }
    let [declarations, rules, trailer] = sections;
    let separator = if trailer.is_empty() { "" } else { "%%" };
    Ok(format!("{declarations}%%{rules}{separator}{trailer}").trim_end().to_owned() + "\n")
}

/// `text` as a Rust comment, to be followed by more code. Its later lines start with `indent`.
fn comment(text: &str, indent: &str) -> String {
    let text = text.trim();
    if !text.contains('\n') && !text.contains("/*") && !text.contains("*/") {
        return format!("/* {text} */ ");
    }
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let common = later.map(margin).min().unwrap_or(0);
    let line = |line: &str| format!("// {}", &line[margin(line).min(common)..]);
    text.lines().map(|text| format!("{}\n{indent}", line(text).trim_end())).collect()
}

fn widened(loc: Loc, by: usize) -> Loc {
    Loc::new(loc.file, loc.start() - by..loc.end() + by)
}

impl<'a> Editor<'a> {
    fn edited(&self, whole: Loc) -> String {
        let (text, mut out, mut from) =
            (&self.sources.file(whole.file).text, String::new(), whole.start());
        let inside = |loc: &Loc| loc.file == whole.file && loc.end() <= whole.end();
        for (loc, replacement) in
            self.edits.range(whole.part(0..0)..).take_while(|(loc, _)| inside(loc))
        {
            out.extend([&text[from..loc.start()], replacement]);
            from = loc.end();
        }
        out + &text[from..whole.end()]
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        match declaration {
            Declaration::Header(loc) => self.items(*loc),
            Declaration::Parameter(loc) if self.is_ocaml => {
                let parameter = self.types.parameter(self.sources.text(*loc));
                self.edits.insert(*loc, parameter);
            }
            Declaration::Tokens { ty, tokens } => {
                self.ty(*ty);
                for token in tokens.iter() {
                    self.attributes(&token.attributes);
                }
            }
            Declaration::Start { ty, symbols, .. } => {
                self.ty(*ty);
                self.names.extend(symbols);
            }
            Declaration::Type { ty, symbols } => {
                self.ty(Some(*ty));
                for symbol in symbols.iter() {
                    self.actual(symbol);
                }
            }
            Declaration::OnErrorReduce(symbols) => {
                for symbol in symbols {
                    self.actual(symbol);
                }
            }
            Declaration::Attributes { symbols, attributes } => {
                for symbol in symbols.iter() {
                    self.actual(symbol);
                }
                self.attributes(attributes);
            }
            Declaration::GrammarAttribute(it) => self.attributes(std::slice::from_ref(it)),
            _ => {}
        }
    }

    /// Comments out an OCaml header or trailer.
    fn items(&mut self, loc: Loc) {
        let text = self.sources.text(loc);
        if self.is_ocaml && !text.trim().is_empty() {
            self.edits.insert(loc, format!("\n{}", comment(&format!("In OCaml:\n{text}"), "")));
        }
    }

    fn ty(&mut self, loc: Option<Loc>) {
        if let Some(loc) = loc.filter(|_| self.is_ocaml) {
            self.edits.insert(loc, self.types.translate(self.sources.text(loc)));
        }
    }

    /// Comments out each payload whose end Rust's rules would put elsewhere.
    fn attributes(&mut self, attributes: &[Attribute]) {
        for Attribute { name, payload, loc, .. } in attributes {
            let text = self.sources.text(*loc);
            if Scanner::new(text, loc.file, Language::Rust, 0).past_group().ok() != Some(text.len())
            {
                self.edits.insert(*loc, format!("[@{name} {}]", comment(payload, "")));
            }
        }
    }

    fn actual(&mut self, actual: &'a Actual) {
        match actual {
            Actual::Apply { head, arguments, .. } => {
                self.names.push(head);
                for argument in arguments.iter() {
                    self.actual(argument);
                }
            }
            Actual::Anonymous { groups, loc } => {
                // In OCaml alone, an empty production comes before this bar.
                if self.is_ocaml && self.in_colon_rule && self.sources.text(*loc).starts_with('|') {
                    self.edits.insert(loc.part(0..1), "| |".into());
                }
                self.groups(groups)
            }
        }
    }

    fn groups(&mut self, groups: &'a [Group]) {
        for group in groups {
            let loc = match group.action {
                Action::Code(loc) => Some(loc),
                Action::PointFree(loc) if !self.sources.text(loc).trim().is_empty() => {
                    Some(widened(loc, 1))
                }
                // These mean the same in both languages.
                Action::PointFree(_) | Action::Last => None,
            };
            if let Some(loc) = loc {
                self.action(loc);
            }
            self.names.extend(&group.ranks.prec);
            self.attributes(&group.attributes);
            for production in &group.productions {
                self.names.extend(&production.ranks.prec);
                self.variables(production, loc.is_some());
                for producer in &production.producers {
                    self.actual(&producer.actual);
                    self.attributes(&producer.attributes);
                }
            }
        }
    }

    fn action(&mut self, loc: Loc) {
        const MAX_INDENT: usize = 60;
        let text = self.sources.text(loc);
        let code = text.strip_prefix('{').and_then(|it| it.strip_suffix('}')).unwrap_or(text);
        let kept = if self.is_ocaml && !matches!(code.trim(), "" | "()") {
            let (_, line) = self.sources.line_at(loc.file, loc.start());
            comment(code, &" ".repeat(MAX_INDENT.min(loc.start() - line + 2)))
        } else {
            String::new()
        };
        self.edits.insert(loc, format!("{{ {kept}todo!() }}"));
    }

    /// Renames the variables that Rust cannot name, and names each `~` that an action will need.
    fn variables(&mut self, production: &Production, has_action: bool) {
        fn flatten<'p>(pattern: &'p Pattern, leaves: &mut Vec<&'p Pattern>) {
            match pattern {
                Pattern::Tuple(parts) => {
                    for part in parts {
                        flatten(part, leaves);
                    }
                }
                leaf => leaves.push(leaf),
            }
        }
        // Each place that binds a value, with the name that it gives or puns on.
        let mut binders: Vec<(Loc, Option<&str>)> = Vec::new();
        for producer in &production.producers {
            let pun = match (&producer.pattern, &producer.actual) {
                (Some(Pattern::Tilde(_)), Actual::Apply { head, arguments, .. }) => {
                    let is_variable = head.text.starts_with(|c: char| c.is_lowercase() || c == '_');
                    (is_variable && arguments.is_empty()).then_some(head.text.as_str())
                }
                _ => None,
            };
            let mut leaves = Vec::new();
            if let Some(pattern) = &producer.pattern {
                flatten(pattern, &mut leaves);
            }
            binders.extend(leaves.into_iter().filter_map(|leaf| match leaf {
                Pattern::Variable(name) => Some((name.loc, Some(name.text.as_str()))),
                Pattern::Tilde(loc) => Some((*loc, pun)),
                _ => None,
            }));
        }
        let mut uses: HashMap<&str, usize> = HashMap::new();
        for name in binders.iter().filter_map(|it| it.1) {
            *uses.entry(name).or_default() += 1;
        }
        for (index, &(loc, name)) in binders.iter().enumerate() {
            let is_tilde = self.sources.text(loc) == "~";
            let mut new = match name.filter(|name| !is_tilde || uses[name] == 1) {
                Some(name) if rust::identifier(name).is_none() => format!("{name}_"),
                None if has_action => format!("v{}", index + 1),
                _ => continue,
            };
            while uses.contains_key(new.as_str()) {
                new.push('_');
            }
            self.edits.insert(loc, new);
        }
    }

    /// Numbers each private rule whose name another file also has, since they now share one.
    fn keep_private_rules_apart(&mut self, specs: &[Spec]) {
        let mut files: HashMap<&str, HashSet<FileId>> = HashMap::new();
        for it in self.names.iter() {
            files.entry(&it.text).or_default().insert(it.loc.file);
        }
        let starts = specs.iter().flat_map(|spec| &spec.declarations).flat_map(|it| match it {
            Declaration::Start { symbols, .. } => &symbols[..],
            _ => &[],
        });
        let starts: HashSet<&str> = starts.map(|name| name.text.as_str()).collect();
        let mut renamed = HashMap::new();
        for (number, spec) in (1..).zip(specs) {
            for rule in spec.rules.iter().filter(|rule| !rule.public) {
                let name = rule.name.text.as_str();
                if !starts.contains(name) && files[name].len() > 1 {
                    let mut new = format!("{name}_{number}");
                    while files.contains_key(new.as_str()) {
                        new.push('_');
                    }
                    renamed.insert((spec.file, name), new);
                }
            }
        }
        for name in self.names.iter().filter(|name| self.sources.text(name.loc) == name.text) {
            let new = renamed.get(&(name.loc.file, name.text.as_str()));
            self.edits.extend(new.map(|new| (name.loc, new.clone())));
        }
    }
}
