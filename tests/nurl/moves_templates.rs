//! The types, expressions and statements of the generated programs of edition 2.

pub struct Type {
    /// What a hole of this type is called in a template.
    pub key: &'static str,
    pub written: &'static str,
    /// A value that depends on nothing.
    pub fresh: &'static str,
    /// An `i` that touches all of the value `$`.
    pub read: &'static str,
    /// Ways to make one. `<key>` is any expression of a type.
    pub makers: &'static [&'static str],
}

pub const TYPES: &[Type] = &[
    Type {
        key: "string",
        written: "String",
        fresh: "( fresh )",
        read: "( read_string $ )",
        makers: &[
            "( string_from <text> )",
            ". <record> name",
            ". <holder> note",
            ". <guard> label",
            "( first <strings> )",
            "( title <shape> )",
            "( mem_dup <string> )",
            "( opt_unwrap_or [String] <maybe> <string> )",
            "?? <maybe> { T it → it  F → <string> }",
            "?? <tree> { Text it → it  Branch it _ → . it name  _ → <string> }",
            ". <slice> - 1 1",
        ],
    },
    Type {
        key: "text",
        written: "s",
        fresh: "`literal`",
        read: "( read_text $ )",
        makers: &[
            "( string_data <string> )",
            "( short <text> <text> )",
            "( either <text> )",
            ". <label> text",
            "( opt_unwrap_or [s] ( vec_get [s] <texts> 0 ) <text> )",
        ],
    },
    Type {
        key: "guard",
        written: "Guard",
        fresh: "( guard ( fresh ) )",
        read: "( read_guard $ )",
        makers: &[
            "( guard <string> )",
            ". <holder> guard",
            "?? <result> { T it → it  F it → ( guard it ) }",
            "( opt_unwrap_or [Guard] ( vec_pop [Guard] <guards> ) <guard> )",
        ],
    },
    Type {
        key: "record",
        written: "Record",
        fresh: "( record )",
        read: "( read_record $ )",
        makers: &[
            "@ Record { <string> <strings> <int> }",
            "?? <tree> { Branch it _ → it  _ → <record> }",
        ],
    },
    Type {
        key: "holder",
        written: "Holder",
        fresh: "@ Holder { ( guard ( fresh ) ) ( fresh ) }",
        read: "( read_holder $ )",
        makers: &["@ Holder { <guard> <string> }"],
    },
    Type {
        key: "label",
        written: "Label",
        fresh: "@ Label { `label` 0 }",
        read: "( read_text . $ text )",
        makers: &["@ Label { <text> <int> }"],
    },
    Type {
        key: "tree",
        written: "Tree",
        fresh: "@ Tree { Text ( fresh ) }",
        read: "( read_tree $ )",
        makers: &[
            "@ Tree { Leaf }",
            "@ Tree { Text <string> }",
            "@ Tree { Branch <record> ( box_new [Tree] <tree> ) }",
            "?? <tree> { Branch _ it → ( box_get [Tree] it )  _ → <tree> }",
        ],
    },
    Type {
        key: "maybe",
        written: "?String",
        fresh: "@ ?String { T ( fresh ) }",
        read: "?? $ { T it → ( read_string it )  F → 0 }",
        makers: &[
            "@ ?String { F }",
            "@ ?String { T <string> }",
            "( vec_get [String] <strings> 1 )",
            "( vec_pop [String] <strings> )",
        ],
    },
    Type {
        key: "result",
        written: "!Guard String",
        fresh: "@ !Guard String { T ( guard ( fresh ) ) }",
        read: "?? $ { T it → ( read_guard it )  F it → ( read_string it ) }",
        makers: &["@ !Guard String { T <guard> }", "@ !Guard String { F <string> }"],
    },
    Type {
        key: "strings",
        written: "( Vec String )",
        fresh: "( strings )",
        read: "( read_strings $ )",
        makers: &[
            ". <record> tags",
            "( vec_map [String String] <strings> \\ String it → String { it } )",
        ],
    },
    Type {
        key: "slice",
        written: "[String",
        fresh: "[ String | ( fresh ) ]",
        read: "( read_slice $ )",
        makers: &["[ String | <string> <string> ]"],
    },
    Type {
        key: "guards",
        written: "( Vec Guard )",
        fresh: "( vec_new [Guard] )",
        read: "( read_guards $ )",
        makers: &[],
    },
    Type {
        key: "texts",
        written: "( Vec s )",
        fresh: "( vec_new [s] )",
        read: "( read_texts $ )",
        makers: &[],
    },
    Type {
        key: "action",
        written: "( @ i )",
        fresh: "\\ → i { 1 }",
        read: "( read_action $ )",
        makers: &["\\ → i { <int> }", "\\ → i { <change> <int> }", ". <button> action"],
    },
    Type {
        key: "button",
        written: "Button",
        fresh: "@ Button { \\ → i { 2 } }",
        read: "( read_button $ )",
        makers: &["@ Button { <action> }"],
    },
    Type {
        key: "shape",
        written: "%Shape",
        fresh: "( dyn Shape ( record ) )",
        read: "( size $ )",
        makers: &["( dyn Shape <record> )", "( dyn Shape <guard> )"],
    },
];

/// Statements on one line. `<=key>` is a variable that can be assigned to.
pub const CHANGES: &[&str] = &[
    "( string_push_str <string> `that is enough to make it grow` )",
    "( string_free <string> )",
    "( vec_push [String] <strings> <string> )",
    "( vec_set [String] <strings> 0 <string> )",
    "( vec_clear [String] <strings> )",
    "( vec_free [String] <strings> )",
    "( vec_push [Guard] <guards> <guard> )",
    "( vec_push [s] <texts> <text> )",
    "= . <=record> name <string>",
    "= . <=record> tags <strings>",
    "= . <=holder> guard <guard>",
    "= . <=label> text <text>",
    "= . <=button> action <action>",
    "= . <=slice> 0 <string>",
    "= <=string> <string>",
    "= <=text> <text>",
    "( risk )",
];
