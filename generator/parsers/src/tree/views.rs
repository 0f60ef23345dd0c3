//! Writes the enum of kinds and the typed views. A grammar's names may hide any of the prelude's,
//! so everything else is named by its whole path.

use super::FIXED_KINDS;
use super::names::Scope;
use super::shape::{NodeKind, Shape};
use super::types::{Case, RuleType, Types};
use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};
use quote::quote;
use rmenhir_common::code::Code;
use rmenhir_common::collections::{IndexSet, IteratorExt};
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::grammar::Grammar;

struct Views<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    shape: &'a Shape,
    types: Types,
}

pub(super) fn write(code: &mut Code, sources: &Sources, grammar: &Grammar, shape: &Shape) {
    let views = Views { sources, grammar, shape, types: Types::new(grammar, shape) };
    code.lines("use ::core::option::Option as __Option;");
    code.lines("use ::rmenhir_runtime::{SyntaxNode as __Node, View as __View};");
    print(code, views.kinds());
    shape.nodes.ids().for_each(|kind| print(code, views.node(kind)));
    for (&rule, ty) in views.types.rules.iter().filter(|(_, ty)| ty.is_enum) {
        let rule = &grammar.expanded.joined.rules[rule];
        let docs = views.docs(rule.docs, &format!("Whatever the rule `{}` can be.", rule.name));
        print(code, views.choice(docs, ty));
    }
}

impl Views<'_> {
    /// The user's `///` lines, and then our own paragraph.
    fn docs(&self, theirs: Option<Loc>, ours: &str) -> TokenStream {
        let theirs = theirs.into_iter().flat_map(|loc| self.sources.text(loc).lines().chain([""]));
        let theirs = theirs.map(|line| line.trim().trim_start_matches('/').to_owned());
        let lines = theirs.chain(ours.lines().map(|line| format!(" {line}")));
        quote!(#(#[doc = #lines])*)
    }

    fn kinds(&self) -> TokenStream {
        let (grammar, kinds) = (self.grammar, &self.types.kinds);
        let fixed = FIXED_KINDS.iter().map(|(_, docs)| self.docs(None, docs));
        let tokens = grammar.terminals().iter().filter(|token| token.loc.is_some());
        let tokens = tokens.map(|it| self.docs(it.docs, &format!("The token `{}`.", it.name)));
        let nodes =
            self.shape.nodes.iter().map(|it| self.docs(None, &format!("A node `{}`.", it.name)));
        let docs = fixed.chain(tokens).chain(nodes);
        quote! {
            /// What a node or a leaf is. `as u16` gives its `raw_kind()`.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[repr(u16)]
            pub enum Kind { #(#docs #kinds,)* }

            impl Kind {
                /// The kind of a node in a tree of this grammar.
                #[inline]
                pub fn of(node: __Node<'_>) -> Kind {
                    Kind::from_raw(node.raw_kind()).unwrap_or(Kind::Invalid)
                }

                /// The kind that has this number.
                #[inline]
                pub fn from_raw(raw: u16) -> __Option<Kind> {
                    const ALL: &[Kind] = &[#(Kind::#kinds),*];
                    ALL.get(raw as usize).copied()
                }
            }
        }
    }

    fn node(&self, kind: NodeKind) -> TokenStream {
        let (grammar, node, name) =
            (self.grammar, &self.shape.nodes[kind], &self.types.structs[kind]);
        let joined = &grammar.expanded.joined;
        let rule =
            &joined.rules[grammar.instance(grammar.productions[node.productions[0]].lhs).rule];
        let branches: IndexSet<_> =
            node.productions.iter().filter_map(|&id| grammar.branch(id)).collect();
        let text = |&id| self.sources.text(joined.branches[id].loc).split_whitespace().joined(" ");
        let mut ours = format!("A node `{}`.", node.name);
        if !branches.is_empty() {
            ours += &format!("\n\n```text\n| {}\n```", branches.iter().map(text).joined("\n| "));
        }
        let docs = self.docs(rule.docs.filter(|_| rule.name == node.name), &ours);
        let (raw, mut scope) = (number(kind.raw(grammar)), Scope::default());
        let bindings =
            node.slots.repeats.iter().filter_map(|(name, &it)| Some((name.as_ref()?, it)));
        let accessors = bindings
            .map(|(binding, repeats)| self.accessor(kind, binding, scope.claim(binding), repeats));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct #name<'t> { node: __Node<'t>, }

            impl<'t> __View<'t> for #name<'t> {
                #[inline]
                fn cast(node: __Node<'t>) -> __Option<Self> {
                    (node.raw_kind() == #raw).then_some(Self { node })
                }

                #[inline]
                fn syntax(self) -> __Node<'t> { self.node }
            }

            impl<'t> #name<'t> { #(#accessors)* }
        }
    }

    fn accessor(
        &self,
        kind: NodeKind,
        binding: &String,
        name: Ident,
        repeats: bool,
    ) -> TokenStream {
        let slots = self.shape.nodes[kind].slots.all.iter().enumerate();
        let (slots, symbols): (Vec<_>, Vec<_>) = slots
            .filter(|(_, (_, reach))| reach.names.contains(binding))
            .map(|(slot, &(symbol, _))| (number(slot), symbol))
            .unzip();
        let ty = self
            .types
            .covering(self.grammar, &symbols)
            .map_or(quote!(__Node<'t>), |ty| quote!(#ty<'t>));
        let children =
            quote!(::rmenhir_runtime::__private::parsing::bound(self.node, &[#(#slots),*]));
        let (docs, result, body) = match repeats {
            true => (
                format!(" The children that `{binding}` is bound to, in order."),
                quote!(impl ::core::iter::Iterator<Item = #ty> + ::core::clone::Clone + use<'t>),
                children,
            ),
            false => (
                format!(" The child that `{binding}` is bound to, if it is there."),
                quote!(__Option<#ty>),
                quote!(::core::iter::Iterator::next(&mut #children)),
            ),
        };
        quote! {
            #[doc = #docs]
            #[inline]
            pub fn #name(self) -> #result { #body }
        }
    }

    fn choice(&self, docs: TokenStream, RuleType { name, cases, .. }: &RuleType) -> TokenStream {
        let raws = cases.iter().map(|case| case.raw(self.grammar));
        let variants: Vec<_> = raws.clone().map(|raw| &self.types.kinds[raw]).collect();
        let variant_docs = variants.iter().map(|kind| format!(" It is of the kind `{kind}`."));
        let payloads = cases.iter().map(|case| match *case {
            Case::Token(_) => quote!(__Node<'t>),
            Case::Node(kind) => {
                let name = &self.types.structs[kind];
                quote!(#name<'t>)
            }
        });
        let raws = raws.map(number);
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum #name<'t> { #(#[doc = #variant_docs] #variants(#payloads),)* }

            impl<'t> __View<'t> for #name<'t> {
                #[inline]
                fn cast(node: __Node<'t>) -> __Option<Self> {
                    match node.raw_kind() {
                        #(#raws => __View::cast(node).map(Self::#variants),)*
                        _ => __Option::None,
                    }
                }

                #[inline]
                fn syntax(self) -> __Node<'t> {
                    match self { #(Self::#variants(it) => __View::syntax(it),)* }
                }
            }
        }
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// Writes tokens with a line for each attribute, item, variant and arm.
fn print(code: &mut Code, tokens: TokenStream) {
    let mut line = Vec::new();
    let flush = |code: &mut Code, line: &mut Vec<TokenTree>, end: &str| {
        let text = line.drain(..).collect::<TokenStream>().to_string();
        if !text.is_empty() {
            code.lines(&(text + end));
        }
    };
    for token in tokens {
        let is_attribute = matches!(&line[..], [TokenTree::Punct(it)] if it.as_char() == '#');
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                flush(code, &mut line, " {");
                print(code, group.stream());
                code.lines("}");
            }
            TokenTree::Punct(end) if matches!(end.as_char(), ',' | ';') => {
                flush(code, &mut line, &end.to_string());
            }
            _ => line.push(token),
        }
        if is_attribute {
            flush(code, &mut line, "");
        }
    }
    flush(code, &mut line, "");
}
