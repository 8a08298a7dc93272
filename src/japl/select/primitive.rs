//! Selects calls of primitives. An argument is checked only if its type may not fit.

use super::code::{Argument, Code, Diverged, Selected, runtime};
use super::operand::Operand;
use super::text::PLAIN;
use crate::japl::library::Kind;
use crate::japl::types::{Scalars, Type};
use crate::nif::nif;
use crate::runtime::api::{Constant, Function, Passed, Primitive, ValueType};

impl Code<'_, '_, '_> {
    pub fn call_primitive(
        &mut self,
        primitive: &Primitive,
        args: &[Operand],
        ty: Type,
    ) -> Selected<Operand> {
        let names = primitive.function.signature().params.iter().map(|&(name, _)| name);
        let mut passed = Vec::new();
        for ((&param, name), argument) in primitive.params.iter().zip(names).zip(args) {
            passed.push(Argument::Operand(self.pass(param, name, argument)?));
        }
        let function = match (primitive.function, args) {
            (Function::jp_format, [value, _]) if value.ty.is(PLAIN) => Function::jp_format_plain,
            (function, _) => function,
        };
        let result = self.runtime(function, &passed);
        let result = self.atom(result);
        self.adopt(&result, ty);
        Ok(result)
    }

    fn pass(&mut self, param: Passed, name: &str, argument: &Operand) -> Selected<Operand> {
        if param.ty == ValueType::bool {
            let truth = self.truth(argument);
            return Ok(self.atom(Operand::boolean(truth)));
        }
        let Some((kinds, wanted)) = accepted(param.ty) else { return Ok(argument.clone()) };
        let mut shapes: Vec<_> = kinds.iter().map(|kind| kind.constant()).collect();
        let mut others = kinds.iter().fold(argument.ty, |others, &kind| others.less(kind));
        if param.ty == ValueType::jp_handle_ref {
            shapes.push(Constant::JP_HANDLE);
            others = others.without(Scalars::HANDLE);
        }
        if param.is_nullable {
            shapes.push(Constant::JP_NIL);
            others = others.without(Scalars::NIL);
        }
        let argument = self.atom(argument.clone());
        if !others.is_never() {
            let at = self.at;
            let mask: i64 = shapes.iter().map(|shape| 1 << shape.value()).sum();
            let or_nil = if param.is_nullable { " or nil" } else { "" };
            let rule = nif!(at => {format!("'{name}' must be {wanted}{or_nil}").as_str()});
            runtime!(self.jp_check_argument(rule, &argument, nif!(at => {mask})));
            if others == argument.ty && !others.is_dynamic() {
                return Err(Diverged);
            }
        }
        Ok(if param.ty == ValueType::double { self.float(&argument) } else { argument })
    }
}

/// The kinds that a parameter takes, and the words for them, unless it takes any value.
fn accepted(ty: ValueType) -> Option<(&'static [Kind], &'static str)> {
    use ValueType::*;
    Some(match ty {
        void | bool | jp_value => return None,
        int64_t | jp_natural => (&[Kind::Integer], "an integer"),
        double => (&[Kind::Integer, Kind::Float], "a number"),
        jp_string_ref => (&[Kind::String], "a string"),
        jp_bytes_ref => (&[Kind::Bytes, Kind::ByteArray], "bytes"),
        jp_byte_array_ref => (&[Kind::ByteArray], "a ByteArray"),
        jp_data_ref => (&[Kind::String, Kind::Bytes, Kind::ByteArray], "a string or bytes"),
        jp_handle_ref => (&[], "a handle"),
        jp_tuple_ref => (&[Kind::Tuple], "a tuple"),
        jp_string_dict_ref => (&[Kind::Dict], "a dict"),
        jp_list_ref | jp_strings_ref | jp_integers_ref | jp_floats_ref | jp_data_list_ref => {
            (&[Kind::List], "a list")
        }
    })
}
