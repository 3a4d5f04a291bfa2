//! The functions of `Printf`, `Format` and `Scanf`, whose types depend on their format strings.

use crate::error::Error;
use crate::span::Span;
use crate::syntax::builder::Operand;
use crate::syntax::ml::{NameStatus, Reader};
use crate::syntax::outside_subset;
use crate::term::{Builtin, Spelling};
use crate::types::{Scheme, Type};

/// A function that takes a format. Its types are given by their names in the prelude.
#[derive(Debug)]
pub struct FormatFunction {
    module: &'static str,
    name: &'static str,
    /// The type of an argument that comes before the format.
    first: Option<&'static str>,
    /// What `%a` writes to, and what the function that it takes returns.
    output: [&'static str; 2],
    /// `None` for a scanner, which takes a function to call on what it has read.
    result: Option<&'static str>,
}

const fn function(
    (module, name): (&'static str, &'static str),
    first: Option<&'static str>,
    output: [&'static str; 2],
    result: Option<&'static str>,
) -> FormatFunction {
    FormatFunction { module, name, first, output, result }
}

const CHANNEL: [&str; 2] = ["out_channel", "unit"];
const FORMATTER: [&str; 2] = ["Format.formatter", "unit"];
const TEXT: [&str; 2] = ["unit", "string"];

static FORMAT_FUNCTIONS: [FormatFunction; 12] = [
    function(("Printf", "printf"), None, CHANNEL, Some("unit")),
    function(("Printf", "eprintf"), None, CHANNEL, Some("unit")),
    function(("Printf", "sprintf"), None, TEXT, Some("string")),
    function(("Printf", "fprintf"), Some("out_channel"), CHANNEL, Some("unit")),
    function(("Printf", "bprintf"), Some("Buffer.t"), ["Buffer.t", "unit"], Some("unit")),
    function(("Format", "printf"), None, FORMATTER, Some("unit")),
    function(("Format", "eprintf"), None, FORMATTER, Some("unit")),
    function(("Format", "sprintf"), None, TEXT, Some("string")),
    function(("Format", "asprintf"), None, FORMATTER, Some("string")),
    function(("Format", "fprintf"), Some("Format.formatter"), FORMATTER, Some("unit")),
    function(("Scanf", "scanf"), None, TEXT, None),
    function(("Scanf", "sscanf"), Some("string"), TEXT, None),
];

impl Reader<'_> {
    /// The format function that a name stands for here, if any.
    pub(super) fn format_function(&self, name: &str) -> Option<&'static FormatFunction> {
        // This runs for every name, and few end so.
        if !name.ends_with("printf") && !name.ends_with("scanf") {
            return None;
        }
        match name.strip_prefix("Stdlib.").unwrap_or(name).split_once('.') {
            Some(parts) => {
                FORMAT_FUNCTIONS.iter().find(|function| (function.module, function.name) == parts)
            }
            None => self.status_of(name).format_function,
        }
    }

    /// Lets a module's format functions be used unqualified until the scope ends.
    pub(in crate::syntax::ml) fn open_format_functions(&mut self, module: &str) {
        for function in FORMAT_FUNCTIONS.iter().filter(|function| function.module == module) {
            let name = self.build.symbol(function.name);
            self.shadow(name, NameStatus { format_function: Some(function), ..self.status(name) });
        }
    }

    /// Notes that the program binds this name, so that it is no format function from here on.
    pub(super) fn shadow_format_function(&mut self, name: &str) {
        if self.format_function(name).is_some() {
            let name = self.build.symbol(name);
            self.shadow(name, NameStatus { format_function: None, ..self.status(name) });
        }
    }

    /// `Printf.printf "…" t1 … tn`, where the name and its format are one constant.
    pub(super) fn formatted(
        &mut self,
        function: &FormatFunction,
        span: Span,
        arguments: &[Operand],
    ) -> Result<Operand, Error> {
        let (module, place) = (function.module, usize::from(function.first.is_some()));
        let is_literal =
            |format: &&Operand| self.build.terms.builtin(format.term) == Some(Builtin::String);
        let format = *arguments.get(place).filter(is_literal).ok_or_else(|| {
            outside_subset(&format!("`{module}` without a string literal as its format"), span)
        })?;
        let text = self.build.source.slice(format.span);
        // An escape could stand for a `%`.
        let is_plain = !["\\037", "\\x25", "\\o045"].iter().any(|escape| text.contains(escape));
        let ty = self.format_type(function, text).filter(|_| is_plain).ok_or_else(|| {
            outside_subset(&format!("this conversion of `{module}`"), format.span)
        })?;
        // A constant is a value, so a format that leaves a type open must stay an argument.
        let (span, rest, ty) = match place {
            0 if self.build.types.is_ground(ty) => (span.to(format.span), &arguments[1..], ty),
            0 => (span, arguments, self.build.types.arrow(self.base.string, ty)),
            _ => (span, arguments, ty),
        };
        let constant = self
            .build
            .constant(Builtin::Typed, span, |types| Scheme::closed(types, Vec::new(), ty));
        let constant = self.build.written(constant, span);
        Ok(rest
            .iter()
            .fold(constant, |function, next| self.build.app(function, *next, Spelling::Written)))
    }

    /// The type of the function when it is given this format.
    fn format_type(&mut self, function: &FormatFunction, format: &str) -> Option<Type> {
        let mut parameters = self.conversions(function, format)?;
        let result = match function.result {
            Some(name) => self.standard_type(name)?,
            None => {
                let answer = self.build.types.lettered(0);
                parameters = vec![self.build.types.arrows(&parameters, answer)];
                answer
            }
        };
        if let Some(first) = function.first {
            parameters.splice(0..0, [self.standard_type(first)?, self.base.string]);
        }
        Some(self.build.types.arrows(&parameters, result))
    }

    /// The library's type of this name, even if the program has shadowed it.
    fn standard_type(&mut self, name: &str) -> Option<Type> {
        let (scope, types) = (&*self.build.scope, &mut *self.build.types);
        let meaning = scope.standard_type(types, name).or_else(|| scope.type_name(types, name))?;
        Some(meaning.apply(types, &[]))
    }

    /// The types of the arguments that the conversions take. `None` if one is not supported.
    fn conversions(&mut self, function: &FormatFunction, format: &str) -> Option<Vec<Type>> {
        let is_scanner = function.result.is_none();
        let (mut types, mut chars) = (Vec::new(), format.chars());
        while chars.any(|c| c == '%') {
            loop {
                match chars.next()? {
                    '0'..='9' | '-' | '+' | ' ' | '#' | '.' => continue,
                    '*' if !is_scanner => {
                        types.push(Type::NAT);
                        continue;
                    }
                    'd' | 'i' | 'u' | 'x' | 'X' | 'o' => types.push(Type::NAT),
                    'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' => types.push(self.base.float),
                    's' | 'S' => types.push(self.base.string),
                    '[' if is_scanner && chars.any(|c| c == ']') => types.push(self.base.string),
                    'c' | 'C' => types.push(self.base.character),
                    'b' | 'B' => types.push(Type::BOOL),
                    c @ ('a' | 't') if !is_scanner => {
                        let [channel, result] =
                            function.output.map(|name| self.standard_type(name));
                        let value = (c == 'a').then(|| self.build.types.lettered(types.len()));
                        let given: Vec<Type> = [channel?].into_iter().chain(value).collect();
                        types.push(self.build.types.arrows(&given, result?));
                        types.extend(value);
                    }
                    '%' | '!' | '@' | ',' => {}
                    _ => return None,
                }
                break;
            }
        }
        Some(types)
    }
}
