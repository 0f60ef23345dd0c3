//! The declarations that do not speak of rules, which every later pass shares: tokens, precedence
//! and host code.

use crate::syntax::{self, Associativity, Attribute, Declaration, Name, Spec};
use rmenhir_common::collections::{Idx, IndexMap, IndexSet, IndexVec, IteratorExt, index_type};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};
use rmenhir_common::host::Language;
use rmenhir_common::source::{FileId, Loc};

/// The most tokens that a grammar may declare.
const MAX_TOKENS: usize = 10_000;

index_type!(
    /// A token, `error`, or `#`, which stands for "the start symbol may end here".
    Terminal
);
index_type!(
    /// A name that `%prec` can use: a token, or a name that only a precedence line introduces.
    /// The terminals come first, under their own numbers.
    PrecName
);

impl From<Terminal> for PrecName {
    fn from(terminal: Terminal) -> Self {
        PrecName::new(terminal.index())
    }
}

#[derive(Clone)]
pub struct TerminalInfo {
    pub name: String,
    /// As written, with its quotes.
    pub alias: Option<String>,
    pub ty: Option<Loc>,
    /// `None` for `error` and `#`.
    pub loc: Option<Loc>,
    pub docs: Option<Loc>,
    pub attributes: Vec<Attribute>,
}

impl TerminalInfo {
    /// The text that the alias stands for.
    pub fn alias_text(&self) -> Option<String> {
        self.alias.as_deref().map(unquote)
    }
}

/// The inside of a quoted string, with `\"` and `\\` undone; other escapes stay readable as they are.
pub fn unquote(text: &str) -> String {
    let inside = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text);
    inside.split(r"\\").map(|part| part.replace("\\\"", "\"")).joined("\\")
}

/// One name on a `%left`, `%right` or `%nonassoc` line.
#[derive(Clone, Copy)]
pub struct Level {
    /// Higher binds tighter. Levels of different files are not comparable.
    pub rank: usize,
    pub file: FileId,
    pub associativity: Associativity,
    pub loc: Loc,
}

#[derive(Clone)]
pub struct PrecInfo {
    pub name: String,
    pub level: Option<Level>,
}

pub struct Declarations {
    pub language: Language,
    /// The declared tokens in order, then `error`, then `#`.
    pub terminals: IndexVec<Terminal, TerminalInfo>,
    pub precedence: IndexVec<PrecName, PrecInfo>,
    /// By name and by alias.
    names: IndexMap<String, PrecName>,
    pub headers: Vec<Loc>,
    pub trailers: Vec<Loc>,
    pub parameters: Vec<Loc>,
    pub attributes: Vec<Attribute>,
    pub derive: Option<Loc>,
    pub error_type: Option<Loc>,
    pub expect: Option<(usize, Loc)>,
    /// Whether the push parser, if one is wanted, is `Clone`.
    pub push: Option<bool>,
    /// The inside of each `%generics <…>`.
    pub generics: Vec<Loc>,
    /// The tokens that may come anywhere, and that the automaton never sees.
    pub trivia: IndexSet<Terminal>,
    /// The opening and the closing token of each `%brackets`.
    pub brackets: Vec<(Terminal, Terminal)>,
    pub repair: Option<Loc>,
    pub glr: Option<Loc>,
}

impl Declarations {
    pub(crate) fn gather(
        specs: &[Spec],
        language: Language,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut this = Declarations {
            language,
            terminals: IndexVec::new(),
            precedence: IndexVec::new(),
            names: IndexMap::default(),
            headers: Vec::new(),
            trailers: specs.iter().filter_map(|spec| spec.trailer).collect(),
            parameters: Vec::new(),
            attributes: Vec::new(),
            derive: None,
            error_type: None,
            expect: None,
            push: None,
            generics: Vec::new(),
            trivia: IndexSet::default(),
            brackets: Vec::new(),
            repair: None,
            glr: None,
        };
        let all = || specs.iter().flat_map(|spec| &spec.declarations);
        let mut seen = IndexMap::default();
        for declaration in all() {
            let mut once = |directive: &'static str, loc: Loc| {
                if let Some(first) = seen.insert(directive, loc) {
                    diagnostics.push(twice(format!("`{directive}` is given twice"), loc, first));
                }
                loc
            };
            match declaration {
                Declaration::Header(loc) => this.headers.push(*loc),
                Declaration::Parameter(loc) => this.parameters.push(*loc),
                Declaration::Generics(loc) => this.generics.push(*loc),
                Declaration::Repair(loc) => this.repair = Some(once("%repair", *loc)),
                Declaration::Glr(loc) => this.glr = Some(once("%glr", *loc)),
                Declaration::GrammarAttribute(attribute) => this.attributes.push(attribute.clone()),
                Declaration::Derive(loc) => this.derive = Some(once("%derive", *loc)),
                Declaration::Error(loc) => this.error_type = Some(once("%error", *loc)),
                Declaration::Expect { states, loc } => {
                    this.expect = Some((*states, once("%expect", *loc)))
                }
                Declaration::Push { clone, loc } => {
                    once("%push", *loc);
                    this.push = Some(*clone);
                }
                Declaration::Tokens { ty, tokens } => {
                    for token in tokens.iter() {
                        this.token(token, *ty, diagnostics);
                    }
                }
                _ => {}
            }
        }
        if let Some(loc) = this.terminals.iter().nth(MAX_TOKENS).and_then(|token| token.loc) {
            diagnostics.push(
                Diagnostic::error(format!("there are more tokens than the limit of {MAX_TOKENS}"))
                    .at(loc, ""),
            );
        }
        for name in ["error", "#"] {
            this.add_terminal(TerminalInfo {
                name: name.into(),
                alias: None,
                ty: None,
                loc: None,
                docs: None,
                attributes: Vec::new(),
            });
        }
        for (rank, declaration) in all().enumerate() {
            match declaration {
                Declaration::Precedence { associativity, symbols } => {
                    for name in symbols.iter() {
                        this.level(name, rank, *associativity, diagnostics);
                    }
                }
                Declaration::Trivia(names) => {
                    for name in names {
                        this.trivia.extend(this.declared_token(name, diagnostics));
                    }
                }
                Declaration::Brackets(open, close) => {
                    let [open, close] =
                        [open, close].map(|it| this.declared_token(it, diagnostics));
                    this.brackets.extend(open.zip(close));
                }
                _ => {}
            }
        }
        this
    }

    /// The token that a declaration names, which a `%token` must have declared.
    fn declared_token(&self, name: &Name, diagnostics: &mut Diagnostics) -> Option<Terminal> {
        let text = &name.text;
        let token = self.terminal(text).filter(|&token| self.terminals[token].loc.is_some());
        if token.is_none() {
            let hint = text.starts_with(char::is_uppercase);
            diagnostics.push(if text.starts_with('"') {
                undeclared_alias(name)
            } else {
                Diagnostic::error(format!("`{text}` is not a token"))
                    .at(name.loc, "")
                    .help_if(hint.then(|| format!("declare it with `%token {text}`")))
            });
        }
        token
    }

    pub fn prec_name(&self, name: &str) -> Option<PrecName> {
        self.names.get(name).copied()
    }

    /// The token of this name or alias, or `error`.
    pub fn terminal(&self, name: &str) -> Option<Terminal> {
        self.prec_name(name)
            .map(PrecName::index)
            .filter(|&index| index < self.terminals.len())
            .map(Terminal::new)
    }

    fn add_prec_name(&mut self, name: &str) -> PrecName {
        let id = self.precedence.push(PrecInfo { name: name.into(), level: None });
        self.names.insert(name.into(), id);
        id
    }

    fn add_terminal(&mut self, info: TerminalInfo) {
        let id = self.add_prec_name(&info.name);
        self.names.extend(info.alias.clone().map(|alias| (alias, id)));
        self.terminals.push(info);
    }

    fn token(&mut self, token: &syntax::Token, ty: Option<Loc>, diagnostics: &mut Diagnostics) {
        for (name, what) in [(Some(&token.name), "token"), (token.alias.as_ref(), "alias")] {
            if let Some((name, first)) =
                name.and_then(|name| Some((name, self.terminals[self.terminal(&name.text)?].loc?)))
            {
                return diagnostics.push(twice(
                    format!("the {what} `{}` is declared twice", name.text),
                    name.loc,
                    first,
                ));
            }
        }
        self.add_terminal(TerminalInfo {
            name: token.name.text.clone(),
            alias: token.alias.as_ref().map(|alias| alias.text.clone()),
            ty,
            loc: Some(token.name.loc),
            docs: token.docs,
            attributes: token.attributes.clone(),
        });
    }

    fn level(
        &mut self,
        name: &Name,
        rank: usize,
        associativity: Associativity,
        diagnostics: &mut Diagnostics,
    ) {
        let id = match self.prec_name(&name.text) {
            Some(id) => id,
            None if name.text.starts_with('"') => return diagnostics.push(undeclared_alias(name)),
            None => self.add_prec_name(&name.text),
        };
        let level = Level { rank, file: name.loc.file, associativity, loc: name.loc };
        if let Some(first) = self.precedence[id].level.replace(level) {
            diagnostics.push(twice(
                format!("`{}` is given a precedence twice", name.text),
                name.loc,
                first.loc,
            ));
        }
    }
}

pub fn twice(message: String, again: Loc, first: Loc) -> Diagnostic {
    Diagnostic::error(message).at(again, "again here").also(first, "first here")
}

pub(crate) fn undeclared_alias(name: &Name) -> Diagnostic {
    Diagnostic::error(format!("no token has the alias `{}`", name.text))
        .at(name.loc, "")
        .help(format!("an alias follows the name of its token: `%token NAME {}`", name.text))
}
