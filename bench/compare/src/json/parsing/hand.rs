//! Recursive descent. It keeps no positions, reports no errors, and nests on the call stack.

use crate::json::Token::{self, *};
use crate::json::hand::token;

pub fn parse(text: &str) -> Option<u64> {
    let at = &mut 0;
    let count = value(token(text, at)?, text, at)?;
    matches!(token(text, at)?, EOF).then_some(count)
}

#[inline(always)]
fn value(first: Token, text: &str, at: &mut usize) -> Option<u64> {
    match first {
        STRING(_) | NUMBER(_) | TRUE | FALSE | NULL => Some(1),
        LBRACKET => items::<false>(text, at),
        LBRACE => items::<true>(text, at),
        _ => None,
    }
}

fn items<const OBJECT: bool>(text: &str, at: &mut usize) -> Option<u64> {
    let is_end =
        |token: Token| if OBJECT { matches!(token, RBRACE) } else { matches!(token, RBRACKET) };
    let (mut count, mut first) = (1, token(text, at)?);
    if is_end(first) {
        return Some(count);
    }
    loop {
        if OBJECT {
            let (STRING(_), COLON) = (first, token(text, at)?) else { return None };
            first = token(text, at)?;
        }
        count += value(first, text, at)?;
        match token(text, at)? {
            COMMA => first = token(text, at)?,
            other => return is_end(other).then_some(count),
        }
    }
}
