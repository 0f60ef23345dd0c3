//! Cuts generated code into tokens, and finds the place of each in the macro's input.

use super::layout::Layout;
use super::{Expansion, Kind, Place, Token, messages};
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use rmenhir_common::code::Code;

/// The tokens of `code`, which was generated from the text of `layout`.
pub(super) fn code(code: &Code, layout: &Layout) -> Expansion {
    let origins = code.origins();
    tokenize(code.text(), &|offset| {
        let after = origins.partition_point(|origin| origin.offset <= offset);
        let copied = origins[..after].last().and_then(|origin| {
            let source = origin.loc.start() + (offset - origin.offset);
            layout
                .token_at(source)
                .filter(|_| origin.loc.file == layout.file && source < origin.loc.end())
        });
        let near = || Some(Place::Near(layout.ends(code.subject_at(offset)?)?[0]));
        copied.map(Place::At).or_else(near).unwrap_or(Place::CallSite)
    })
}

/// The tokens of `stream`, all at one place.
pub(super) fn placed(stream: TokenStream, place: Place) -> Expansion {
    let mut output = Vec::new();
    flatten(stream, &mut |kind, text, _| output.push((Token { kind, text }, place)));
    output
}

/// The tokens of `text`, placed by their offsets.
pub(super) fn tokenize(text: &str, place: &dyn Fn(usize) -> Place) -> Expansion {
    let mut output = Vec::new();
    match text.parse::<TokenStream>() {
        Ok(stream) => flatten(stream, &mut |kind, text, span| {
            output.push((Token { kind, text }, place(span.byte_range().start)));
        }),
        Err(error) => {
            let offset = error.span().byte_range().start;
            let line = text.get(offset..).and_then(|rest| rest.lines().next()).unwrap_or_default();
            return messages::error(&format!("this is not valid Rust: {line}"), [place(offset); 2]);
        }
    }
    output
}

fn flatten(stream: TokenStream, push: &mut dyn FnMut(Kind, String, Span)) {
    for tree in stream {
        let kind = match &tree {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                push(Kind::Open, open.into(), group.span_open());
                flatten(group.stream(), push);
                push(Kind::Close, close.into(), group.span_close());
                continue;
            }
            TokenTree::Ident(_) => Kind::Word,
            TokenTree::Literal(_) => Kind::Literal,
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => Kind::JointSign,
            TokenTree::Punct(_) => Kind::Sign,
        };
        push(kind, tree.to_string(), tree.span());
    }
}
