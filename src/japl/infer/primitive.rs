//! What a primitive gives and does with its arguments, as its declaration in C says.

use super::statement::Frame;
use crate::japl::library::{BUILTINS, Home, Reflection};
use crate::japl::resolved::Expr;
use crate::japl::types::{Container, Scalars, Type};
use crate::nif::{Name, Node};
use crate::runtime::api::{Effects, Primitive, ValueType};

impl Frame<'_, '_, '_> {
    pub fn call_primitive(&mut self, node: &Node, primitive: &Primitive, args: &[Type]) -> Type {
        for (param, &argument) in primitive.params.iter().zip(args) {
            if param.is_shown {
                self.analysis.show(argument);
            }
            if param.is_stored {
                self.analysis.store.escape(argument);
            }
        }
        let first = args.first().map_or(Type::NEVER, |&first| first);
        if let Some(access) = Reflection::of(primitive.function) {
            self.reflect(node, access, first);
        }
        let data = Type::of(first.among(Scalars::STRING | Scalars::BINARY));
        let result = match primitive.result.ty {
            _ if primitive.function.signature().effects.contains(Effects::THROWS) => Type::NEVER,
            ValueType::void => Type::NIL,
            ValueType::bool => Type::BOOLEAN,
            ValueType::int64_t => Type::INTEGER,
            ValueType::jp_natural => Type::NATURAL,
            ValueType::double => Type::FLOAT,
            ValueType::jp_value | ValueType::jp_list_ref | ValueType::jp_tuple_ref => Type::ANY,
            ValueType::jp_string_ref => Type::STRING,
            ValueType::jp_bytes_ref => Type::of(Scalars::BYTES),
            ValueType::jp_byte_array_ref => Type::of(Scalars::BYTE_ARRAY),
            ValueType::jp_data_ref => data,
            ValueType::jp_handle_ref => Type::of(Scalars::HANDLE),
            ValueType::jp_strings_ref => self.filled(node, Container::List, Type::STRING),
            ValueType::jp_integers_ref => self.filled(node, Container::List, Type::INTEGER),
            ValueType::jp_floats_ref => self.filled(node, Container::List, Type::FLOAT),
            ValueType::jp_data_list_ref => self.filled(node, Container::List, data),
            ValueType::jp_string_dict_ref => self.filled(node, Container::Dict, Type::STRING),
        };
        let absent = if primitive.result.is_nullable { Type::NIL } else { Type::NEVER };
        self.analysis.store.join(result, absent)
    }

    /// `getAttr` or one of its like, whose owner has escaped.
    fn reflect(&mut self, node: &Node, access: Reflection, owner: Type) {
        let literal = match Expr::of(node) {
            Expr::Primitive { args, .. } => args[1].as_str().map(Name::new),
            _ => None,
        };
        match (access, literal) {
            (Reflection::Reads, Some(name)) => self.analysis.read_dynamically(name),
            (Reflection::Writes, Some(name)) => self.analysis.write_dynamically(name),
            (_, None) => self.analysis.expose_every_name(access),
        }
        if access == Reflection::Writes || literal.is_some() {
            return;
        }
        let may_be = |kind| owner.is_dynamic() || !owner.part(kind).is_never();
        for builtin in BUILTINS {
            if matches!(builtin.home, Home::Method(kind) if may_be(kind)) {
                self.analysis.read_dynamically(Name::new(builtin.name));
            }
        }
        for (&name, methods) in &self.program.methods {
            if methods.iter().any(|&(kind, _)| may_be(kind)) {
                self.analysis.read_dynamically(name);
            }
        }
    }
}
