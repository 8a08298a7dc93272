//! The built-ins that inference or the selection of code knows more of than a primitive's types
//! could say. Everything else is written in JAPL, under `runtime/library`.

use super::{ANY_NUMBER, Builtin, Home, Kind, Plain, Typing};
use crate::runtime::api::Function;

macro_rules! builtins {
    ($($home:expr => {
        $($name:literal $least:literal..=$most:tt $code:ident $typing:expr;)*
    })*) => {{
        use {Home::*, Plain::*, Typing::*};
        &[$($(Builtin {
            home: $home, name: $name, least: $least, most: $most,
            code: Function::$code, typing: $typing,
        },)*)*]
    }};
}

pub static BUILTINS: &[Builtin] = builtins! {
    Global => {
        "print" 0..=ANY_NUMBER jp_print Shows(Nil);
        "printErr" 0..=ANY_NUMBER jp_print_err Shows(Nil);
        "readLine" 0..=0 jp_read_line Gives(String);
        "clock" 0..=0 jp_clock Gives(Float);
        "round" 1..=2 jp_round Round;
        "toInt" 1..=2 jp_to_integer Gives(Integer);
        "toFloat" 1..=1 jp_to_float Gives(Float);
        "toString" 1..=1 jp_to_string Shows(String);
        "type" 1..=1 jp_type Gives(String);
        "len" 1..=1 jp_len Gives(Natural);
        "range" 1..=3 jp_to_range Gives(Range);
        "abs" 1..=1 jp_abs Abs;
        "min" 1..=ANY_NUMBER jp_min Extreme;
        "max" 1..=ANY_NUMBER jp_max Extreme;
        "sum" 1..=2 jp_sum Sum;
        "sorted" 1..=3 jp_sorted Sorted;
        "next" 1..=2 jp_next Next;
        "chr" 1..=1 jp_chr Gives(String);
        "ord" 1..=1 jp_ord Gives(Natural);
        "spawn" 1..=1 jp_spawn Spawn;
        "sleep" 1..=1 jp_sleep Sleep;
        "gather" 1..=1 jp_gather Gather;
    }
    Class(Kind::Boolean) => { "Boolean" 0..=1 jp_to_boolean Gives(Boolean); }
    Class(Kind::Integer) => { "Integer" 0..=1 jp_to_integer Gives(Integer); }
    Class(Kind::Float) => { "Float" 0..=1 jp_to_float Gives(Float); }
    Class(Kind::String) => { "String" 0..=1 jp_to_string Shows(String); }
    Class(Kind::Bytes) => { "Bytes" 0..=1 jp_to_bytes Consumes(Bytes); }
    Class(Kind::ByteArray) => { "ByteArray" 0..=1 jp_to_byte_array Consumes(ByteArray); }
    Class(Kind::List) => { "List" 0..=1 jp_to_list Collect(Kind::List); }
    Class(Kind::Tuple) => { "Tuple" 0..=1 jp_to_tuple Collect(Kind::Tuple); }
    Class(Kind::Dict) => { "Dict" 0..=1 jp_to_dict Collect(Kind::Dict); }
    Class(Kind::Set) => { "Set" 0..=1 jp_to_set Collect(Kind::Set); }
    Method(Kind::String) => {
        "join" 2..=2 jp_join Consumes(String);
        "contains" 2..=2 jp_string_contains Gives(Boolean);
    }
    Method(Kind::Bytes) => { "join" 2..=2 jp_join Consumes(Bytes); }
    Method(Kind::ByteArray) => { "join" 2..=2 jp_join Consumes(ByteArray); }
    Method(Kind::Tuple) => {
        "index" 2..=4 jp_list_index Gives(Natural);
        "contains" 2..=2 jp_list_contains Gives(Boolean);
    }
    Method(Kind::List) => {
        "append" 2..=2 jp_list_append Store;
        "extend" 2..=2 jp_list_extend Extend;
        "insert" 3..=3 jp_list_insert Store;
        "pop" 1..=2 jp_list_pop Item;
        "remove" 2..=2 jp_list_remove Gives(Nil);
        "index" 2..=4 jp_list_index Gives(Natural);
        "contains" 2..=2 jp_list_contains Gives(Boolean);
        "sort" 1..=3 jp_list_sort Sort;
        "reverse" 1..=1 jp_list_reverse Gives(Nil);
        "copy" 1..=1 jp_to_list Collect(Kind::List);
        "clear" 1..=1 jp_list_clear Gives(Nil);
    }
    Method(Kind::Dict) => {
        "get" 2..=3 jp_dict_get Get;
        "contains" 2..=2 jp_dict_contains Gives(Boolean);
        "keys" 1..=1 jp_to_list Collect(Kind::List);
        "values" 1..=1 jp_dict_values Values;
        "items" 1..=1 jp_dict_items Items;
        "pop" 2..=3 jp_dict_pop Pop;
        "copy" 1..=1 jp_to_dict Collect(Kind::Dict);
        "clear" 1..=1 jp_dict_clear Gives(Nil);
    }
    Method(Kind::Set) => {
        "add" 2..=2 jp_set_add Store;
        "remove" 2..=2 jp_dict_pop Gives(Nil);
        "contains" 2..=2 jp_dict_contains Gives(Boolean);
        "copy" 1..=1 jp_to_set Collect(Kind::Set);
        "clear" 1..=1 jp_dict_clear Gives(Nil);
    }
    Method(Kind::Generator) => { "send" 2..=2 jp_generator_send Send; }
    Module("math") => {
        "sqrt" 1..=1 jp_math_sqrt Gives(Float);
        "floor" 1..=1 jp_math_floor Gives(Integer);
        "ceil" 1..=1 jp_math_ceil Gives(Integer);
        "sin" 1..=1 jp_math_sin Gives(Float);
        "cos" 1..=1 jp_math_cos Gives(Float);
        "tan" 1..=1 jp_math_tan Gives(Float);
        "atan2" 2..=2 jp_math_atan2 Gives(Float);
        "exp" 1..=1 jp_math_exp Gives(Float);
        "log" 1..=2 jp_math_log Gives(Float);
        "pow" 2..=2 jp_math_pow Gives(Float);
    }
    Module("fs") => {
        "read" 1..=1 jp_fs_read Gives(String);
        "write" 2..=2 jp_fs_write Gives(Nil);
        "exists" 1..=1 jp_fs_exists Gives(Boolean);
    }
    Module("os") => { "exit" 0..=1 jp_os_exit Exit; }
};
