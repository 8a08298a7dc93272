//! Calls into runtime/nurl/, and the record of which parts of it the program needs.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::Lowering;
use super::foreign::CallsOfC;
use crate::dialect::directive;
use crate::nif::{Def, Module, Name, Node, Pos, nif};
use crate::nurl::builtins::{
    self, CONSOLE, CORE, Effect, FILES, LITERALS, LOANS, MATHS, STREAMS, TEXT, Value,
};
use crate::nurl::types::OWNER;

#[derive(Default)]
pub struct Needs {
    /// Headers of the runtime, and system headers in angle brackets.
    headers: IndexSet<&'static str>,
    /// The symbols of the C functions that have been declared.
    pub declared: FxHashMap<&'static str, Name>,
    /// The program reads its command line.
    pub arguments: bool,
    pub c: CallsOfC,
}

impl Needs {
    pub fn header(&mut self, header: &'static str) {
        self.headers.insert(header);
    }

    /// Whether the program can read or write anything.
    pub fn streams(&self) -> bool {
        [CONSOLE, FILES, STREAMS].iter().any(|header| self.headers.contains(header))
    }

    /// Adds the directives to `module`, and gives the `incl` nodes.
    pub fn record(mut self, module: &mut Module) -> Vec<Node> {
        // Its feature macros must come before any system header.
        self.headers.sort_by_key(|header| *header != "platform.h");
        for &header in &self.headers {
            if !header.starts_with('<') {
                module.add(directive::RUNTIME, Some(header));
            }
            if matches!(header, MATHS | "<math.h>" | "<fenv.h>") {
                module.add(directive::LINK, Some("m"));
            }
        }
        self.headers.into_iter().map(|header| nif!(Pos::NONE => (incl {header}))).collect()
    }
}

/// The functions of the runtime that only generated code calls.
#[derive(Clone, Copy)]
pub enum Support {
    TakeArguments,
    OpenStreams,
    CloseStreams,
    Index,
    Divisor,
    FloatRemainder,
    Copy,
    EnterC,
    LeaveC,
    Putchar,
    Opaque,
    Begin,
    Retain,
    Drop,
    Expire,
    HandOver,
    AddParts,
    Parts,
    PartCount,
    Allocation,
    Lend,
    FindLoan,
    Extend,
    Narrow,
    WritableLiteral,
    NoteWrite,
    ForgetLengths,
    LoopLength,
    LoopByte,
}

/// `"file:line"`, for the message if the program stops here.
pub fn location(at: Pos) -> Node {
    nif!(at => {format!("{}:{}", at.file.map_or("", Name::as_str), at.line).as_str()})
}

impl Lowering {
    pub(super) fn support(&mut self, at: Pos, support: Support, args: Vec<Node>) -> Node {
        // Each signature is its parameters and then its result, in the letters of `support_type`.
        let (name, header, signature, effect) = match support {
            Support::TakeArguments => {
                ("nurl_take_arguments", "nurl/arguments.h", "Sv", Effect::Any)
            }
            Support::OpenStreams => ("nurl_open_streams", "nurl/program.h", "bbv", Effect::Any),
            Support::CloseStreams => ("nurl_close_streams", STREAMS, "nn", Effect::Any),
            Support::Index => ("nurl_index", CORE, "iisi", Effect::Stops),
            Support::Divisor => ("nurl_divisor", CORE, "isi", Effect::Stops),
            Support::FloatRemainder => ("nurl_fmod", MATHS, "fff", Effect::Pure),
            Support::Copy => ("nurl_own_copy", CORE, "OpzFsp", Effect::Stops),
            Support::EnterC => ("nurl_enter_c", STREAMS, "v", Effect::Any),
            Support::LeaveC => ("nurl_leave_c", STREAMS, "v", Effect::Any),
            Support::Putchar => ("nurl_putchar", STREAMS, "nn", Effect::Any),
            Support::Opaque => ("nurl_opaque", CORE, "pp", Effect::Pure),
            Support::Begin => ("nurl_begin", CORE, "Osv", Effect::Stops),
            Support::Retain => ("nurl_retain", CORE, "ov", Effect::Any),
            Support::Drop => ("nurl_drop", CORE, "Ov", Effect::Any),
            Support::Expire => ("nurl_expire", CORE, "Ob", Effect::Any),
            Support::HandOver => ("nurl_hand_over", CORE, "ov", Effect::Any),
            Support::AddParts => ("nurl_add_parts", CORE, "oiisv", Effect::Stops),
            Support::Parts => ("nurl_parts", CORE, "op", Effect::Pure),
            Support::PartCount => ("nurl_part_count", CORE, "oi", Effect::Pure),
            Support::Allocation => ("nurl_allocation", CORE, "op", Effect::Pure),
            Support::Lend => ("nurl_lend", LOANS, "Osv", Effect::Stops),
            Support::FindLoan => ("nurl_find_loan", LOANS, "Opv", Effect::Any),
            Support::Extend => ("nurl_str_extend", TEXT, "Osnns", Effect::Variadic),
            Support::Narrow => ("nurl_str_narrow", TEXT, "Osiiss", Effect::Stops),
            Support::WritableLiteral => ("nurl_writable_literal", LITERALS, "Sszss", Effect::Stops),
            Support::NoteWrite => ("nurl_note_write", CORE, "pzv", Effect::Any),
            Support::LoopLength => ("nurl_loop_str_len", TEXT, "psi", Effect::Any),
            Support::LoopByte => ("nurl_loop_str_get", TEXT, "psii", Effect::Any),
            Support::ForgetLengths => ("nurl_forget_lengths", CORE, "v", Effect::Any),
        };
        self.call_runtime(at, name, header, signature, effect, args)
    }

    /// `owner` is the address of the owner of a new string.
    pub(super) fn builtin(
        &mut self,
        at: Pos,
        name: Name,
        owner: Option<Node>,
        args: &[Node],
    ) -> Option<Node> {
        let builtin = builtins::find(name)
            .filter(|builtin| owner.is_some() == (builtin.result == Value::OwnedStr))?;
        let letter = |value: &Value| match value {
            Value::Int | Value::Stored => 'i',
            Value::Float => 'f',
            Value::Bool => 'b',
            Value::Str | Value::OwnedStr | Value::Pointer | Value::Written | Value::Freed => 's',
            Value::Void => 'v',
        };
        let stops = builtin.effect == Effect::Stops;
        let params = owner
            .iter()
            .map(|_| 'O')
            .chain(builtin.params.iter().map(letter))
            .chain(stops.then_some('s'));
        let signature: String = params.chain([letter(&builtin.result)]).collect();
        let (fixed, further) = args.split_at(builtin.params.len().min(args.len()));
        let mut args: Vec<Node> = owner.into_iter().chain(self.values(fixed)).collect();
        args.extend(
            further.iter().map(|arg| self.typed_value(arg)).chain(stops.then(|| location(at))),
        );
        self.needs.arguments |= builtin.name.starts_with("nurl_arg");
        let name =
            if self.measuring.is_some() { builtin.c_name_if_measuring() } else { builtin.c_name() };
        Some(self.call_runtime(at, name, builtin.header, &signature, builtin.effect, args))
    }

    fn call_runtime(
        &mut self,
        at: Pos,
        name: &'static str,
        header: &'static str,
        signature: &str,
        effect: Effect,
        args: Vec<Node>,
    ) -> Node {
        if !self.needs.declared.contains_key(name) {
            let symbol = Name::new(format!("{name}.c"));
            self.needs.declared.insert(name, symbol);
            self.needs.header(header);
            let mut types: Vec<Node> =
                signature.chars().map(|letter| self.support_type(letter, at)).collect();
            let result = types.pop();
            let pragmas = match effect {
                Effect::Pure => Some(nif!(at => (pragmas (pure)))),
                Effect::Exits => Some(nif!(at => (pragmas (attr "noreturn")))),
                Effect::Variadic => Some(nif!(at => (pragmas (varargs)))),
                Effect::Any | Effect::Stops => None,
            };
            let params = self.unnamed_params(types, at);
            self.output
                .push(nif!(at => (nodecl (proc {Def(symbol)} {params} {result} {pragmas} .))));
        }
        nif!(at => (call {self.needs.declared[name]} {..args}))
    }

    fn support_type(&mut self, letter: char, at: Pos) -> Node {
        match letter {
            'i' => nif!(at => (i 64)),
            'n' => nif!(at => (i 32)),
            'z' => nif!(at => (u {-1})),
            'f' => nif!(at => (f 64)),
            'b' => nif!(at => (bool)),
            's' => nif!(at => (ptr (c 8))),
            'S' => nif!(at => (ptr (ptr (c 8)))),
            'p' => nif!(at => (ptr (void))),
            'o' => self.c_type(*OWNER, at),
            'O' => nif!(at => (ptr {self.c_type(*OWNER, at)})),
            'F' => {
                let owner = self.c_type(*OWNER, at);
                nif!(at => (proctype . {self.unnamed_params([owner], at)} . .))
            }
            _ => nif!(at => (void)),
        }
    }
}
