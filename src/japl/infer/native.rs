//! What a function of another language gives, and what it does with its arguments.

use super::statement::Frame;
use crate::bridge::{self, Description, Plain};
use crate::japl::types::{Container, Type};
use crate::nif::Node;

impl Frame<'_, '_, '_> {
    pub fn call_native(&mut self, signature: &Node, args: &[Type]) -> Type {
        let Description::Signature { result, .. } = Description::of(signature) else {
            return Type::ANY;
        };
        for ((.., crossing), &argument) in bridge::params(signature).zip(args) {
            self.hand_over(crossing, argument);
        }
        self.received(result, false)
    }

    /// The guest keeps no argument but a function, and only calls that. So nothing escapes.
    fn hand_over(&mut self, crossing: &Node, value: Type) {
        match Description::of(crossing) {
            Description::Optional { value: inner } | Description::Fallible { value: inner } => {
                self.hand_over(inner, value);
            }
            Description::List { item } => {
                let items = self.analysis.held(value, Container::List, 0);
                self.hand_over(item, items);
            }
            Description::Written { item } => {
                if let Some(items) = value.container(Container::List) {
                    let written = self.received(item, true);
                    self.analysis.store.flow(items, written);
                }
                let items = self.analysis.held(value, Container::List, 0);
                self.hand_over(item, items);
            }
            Description::Callback { result, params } => {
                let args: Vec<_> = params.iter().map(|param| self.received(param, true)).collect();
                let given = self.analysis.call_generically(value, &args);
                self.hand_over(result, given);
            }
            _ => {}
        }
    }

    /// The type of a value that the guest makes. Only a list that is a whole result can be given
    /// the layout that inference chooses, and any other `is_boxed`.
    fn received(&mut self, crossing: &Node, is_boxed: bool) -> Type {
        match Description::of(crossing) {
            Description::Optional { value } => {
                let value = self.received(value, is_boxed);
                self.analysis.store.join(value, Type::NIL)
            }
            Description::Fallible { value } => self.received(value, is_boxed),
            Description::List { item } | Description::Written { item } => {
                let items = self.received(item, true);
                let list = self.filled(crossing, Container::List, items);
                if is_boxed {
                    list.containers().for_each(|(_, items)| self.analysis.store.keep_boxed(items));
                }
                list
            }
            _ => match Plain::of(crossing) {
                Some(Plain::Void) => Type::NIL,
                Some(Plain::Integer) => Type::INTEGER,
                Some(Plain::Float) => Type::FLOAT,
                Some(Plain::Boolean) => Type::BOOLEAN,
                Some(Plain::Text) => Type::STRING,
                Some(Plain::Handle) | None => Type::ANY,
            },
        }
    }
}
