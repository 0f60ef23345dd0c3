//! Checks the order of arguments, parameters and the items of patterns, and sorts them by kind.

use crate::ast::*;
use crate::builder::Builder;
use rmenhir_runtime::Span;

#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Positional(Expr<'a>),
    Keyword(&'a Node<Keyword<'a>>),
}

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    /// With its default.
    Named(&'a Node<Arg<'a>>, Option<Expr<'a>>),
    Slash(Span),
    Star(Span, Option<&'a Node<Arg<'a>>>),
    Stars(&'a Node<Arg<'a>>),
}

impl<'a> Parameter<'a> {
    fn span(&self) -> Span {
        match *self {
            Parameter::Named(arg, _) | Parameter::Stars(arg) => arg.span,
            Parameter::Slash(span) | Parameter::Star(span, _) => span,
        }
    }

    fn named(&self) -> Option<(&'a Node<Arg<'a>>, Option<Expr<'a>>)> {
        if let Parameter::Named(arg, default) = *self { Some((arg, default)) } else { None }
    }
}

impl<'a> Builder<'a> {
    pub fn arguments(&self, all: &[Argument<'a>]) -> (Exprs<'a>, Nodes<'a, Keyword<'a>>) {
        let (mut has_keyword, mut has_mapping) = (false, false);
        for argument in all {
            match argument {
                Argument::Keyword(keyword) => {
                    has_keyword = true;
                    has_mapping |= keyword.kind.arg.is_none();
                }
                Argument::Positional(value) => {
                    if has_mapping || has_keyword && !matches!(value.kind, ExprKind::Starred { .. })
                    {
                        self.refuse(value.span, "a positional argument follows a keyword argument");
                        break;
                    }
                }
            }
        }
        (
            self.select(all, |it| if let Argument::Positional(it) = it { Some(*it) } else { None }),
            self.select(all, |it| if let Argument::Keyword(it) = it { Some(*it) } else { None }),
        )
    }

    pub fn parameters(&self, all: &[Parameter<'a>]) -> &'a Parameters<'a> {
        let is_star = |it: &Parameter<'_>| matches!(it, Parameter::Star(..) | Parameter::Stars(_));
        let (positional, keyword) = all.split_at(all.iter().position(is_star).unwrap_or(all.len()));
        let slash = positional.iter().position(|it| matches!(it, Parameter::Slash(_)));
        if let Some((parameter, message)) = misplaced(all) {
            self.refuse(parameter.span(), message);
        }
        let (only, either) = positional.split_at(slash.unwrap_or(0));
        let names = |some| self.select(some, |it: &Parameter<'a>| Some(it.named()?.0));
        self.arena.alloc(Parameters {
            posonlyargs: names(only),
            args: names(either),
            vararg: if let [Parameter::Star(_, arg), ..] = keyword { *arg } else { None },
            kwonlyargs: names(keyword),
            kw_defaults: self.select(keyword, |it| Some(it.named()?.1)),
            kwarg: if let [.., Parameter::Stars(arg)] = keyword { Some(arg) } else { None },
            defaults: self.select(positional, |it| it.named()?.1),
        })
    }

    /// Checks the dotted name that starts a pattern, where `_` is always the wildcard.
    pub fn path(&self, path: Expr<'a>) -> Expr<'a> {
        let mut root = path;
        while let ExprKind::Attribute { value, .. } = root.kind {
            root = value;
        }
        if self.text(root.span) == "_" {
            self.refuse(root.span, "`_` is the wildcard, and names nothing");
        }
        path
    }

    pub fn mapping_pattern(
        &self,
        span: Span,
        items: &[(Expr<'a>, Pattern<'a>)],
        rest: Option<&'a str>,
    ) -> Pattern<'a> {
        let (keys, patterns) = self.unzip(items);
        self.node(span, PatternKind::MatchMapping { keys, patterns, rest })
    }

    pub fn class_pattern(
        &self,
        span: Span,
        cls: Expr<'a>,
        items: &[(Option<&'a str>, Pattern<'a>)],
    ) -> Pattern<'a> {
        let mut later = items.iter().skip_while(|item| item.0.is_none());
        if let Some((_, pattern)) = later.find(|item| item.0.is_none()) {
            self.refuse(pattern.span, "a positional pattern follows a keyword pattern");
        }
        let patterns = self.select(items, |item| item.0.is_none().then_some(item.1));
        let kwd_attrs = self.select(items, |item| item.0);
        let kwd_patterns = self.select(items, |item| item.0.and(Some(item.1)));
        self.node(span, PatternKind::MatchClass { cls, patterns, kwd_attrs, kwd_patterns })
    }
}

/// The first parameter that is out of order, and why.
fn misplaced<'a>(all: &[Parameter<'a>]) -> Option<(Parameter<'a>, &'static str)> {
    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, &parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        let message = match parameter {
            Parameter::Named(_, None) if has_default && !has_star => {
                "a parameter without a default follows one that has a default"
            }
            Parameter::Slash(_) if index == 0 => "`/` must follow a parameter",
            Parameter::Slash(_) if has_slash || has_star => {
                "`/` may come only once, before any `*`"
            }
            Parameter::Star(..) if has_star => "`*` may come only once",
            Parameter::Star(_, None) if next.and_then(Parameter::named).is_none() => {
                "a named parameter must follow a bare `*`"
            }
            Parameter::Stars(_) if next.is_some() => "the `**` parameter must be the last",
            _ => {
                has_default |= matches!(parameter, Parameter::Named(_, Some(_)));
                has_slash |= matches!(parameter, Parameter::Slash(_));
                has_star |= matches!(parameter, Parameter::Star(..));
                continue;
            }
        };
        return Some((parameter, message));
    }
    None
}
