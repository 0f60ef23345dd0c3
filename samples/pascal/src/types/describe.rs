//! Types and ordinal values as messages show them.

use super::{Kind, NOTHING, Parameter, TypeId, Types};
use crate::ast::Mode;

impl Types {
    pub fn describe(&self, ty: TypeId) -> String {
        if let Some(name) = &self.entry(ty).name {
            return name.clone();
        }
        let text = match *self.kind(ty) {
            Kind::Enumeration(ref members) if members.len() > 3 => {
                format!("({}, ...)", members[0].0)
            }
            Kind::Enumeration(ref members) => {
                let names: Vec<&str> = members.iter().map(|member| &*member.0).collect();
                format!("({})", names.join(", "))
            }
            Kind::Subrange { host, low, high } => {
                format!("{}..{}", self.describe_value(host, low), self.describe_value(host, high))
            }
            Kind::Array { index, element } => {
                format!("array [{}] of {}", self.describe(index), self.describe(element))
            }
            Kind::Conformant { index, element } => {
                format!("array [..: {}] of {}", self.describe(index), self.describe(element))
            }
            Kind::Dynamic { element, .. } | Kind::Open(element) => {
                format!("array of {}", self.describe(element))
            }
            Kind::ShortString => format!("string[{}]", self.size(ty) - 1),
            Kind::Set(base) => format!("set of {}", self.describe(base)),
            Kind::File(component) => format!("file of {}", self.describe(component)),
            Kind::Pointer(target) => format!("^{}", self.describe(target)),
            Kind::Routine(ref signature) => {
                let parameter = |parameter: &Parameter| match parameter.mode {
                    Mode::Var => format!("var {}", self.describe(parameter.ty)),
                    _ => self.describe(parameter.ty),
                };
                let parameters =
                    signature.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
                match signature.result {
                    NOTHING => format!("procedure({parameters})"),
                    result => format!("function({parameters}): {}", self.describe(result)),
                }
            }
            _ => "record".to_owned(),
        };
        if self.is_packed(ty) { format!("packed {text}") } else { text }
    }

    pub fn describe_value(&self, ty: TypeId, value: i64) -> String {
        match self.kind(self.host(ty)) {
            Kind::Boolean => (value != 0).to_string(),
            Kind::Char => format!("'{}'", (value as u8).escape_ascii()),
            Kind::Enumeration(members) => (members.iter().find(|member| member.1 == value))
                .map_or_else(|| value.to_string(), |member| member.0.clone()),
            _ => value.to_string(),
        }
    }
}
