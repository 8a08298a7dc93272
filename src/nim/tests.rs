//! Each example and each error of the specification, in its order, and then the round trip.

use proptest::prelude::*;

use super::{NIM_TOKENS, read, write};
use crate::diagnostic::Diagnostics;
use crate::nif::{self, Module, Name, Node, Style, TreeBuilder};
use crate::testing::{mutated, seeded};

/// The tokens, which must give `source` back after a trip through NIF text, or else the errors.
fn lex(source: &[u8], unicode_operators: bool) -> Result<Module, String> {
    let (mut builder, mut diagnostics) = (TreeBuilder::default(), Diagnostics::default());
    if read(source, Name::new("a.nim"), unicode_operators, &mut builder, &mut diagnostics).is_err()
    {
        let errors = diagnostics.take().into_iter();
        return Err(errors.map(|it| format!("{}: {}\n", it.pos(), it.message())).collect());
    }
    let module = builder.into_module();
    assert_eq!(written(&nif::write(&module, Style::default())).as_deref(), Ok(source));
    Ok(module)
}

fn written(text: &str) -> Result<Vec<u8>, String> {
    let (module, mut diagnostics) = (nif::read(text.as_bytes()).unwrap(), Diagnostics::default());
    let checked = NIM_TOKENS.check(&module, &mut diagnostics);
    let source = checked.and_then(|()| write(&module, &mut diagnostics));
    source.map_err(|_| diagnostics.take()[0].message().into())
}

fn each(source: &str, unicode_operators: bool, show: impl Fn(&Node) -> String) -> String {
    let module = lex(source.as_bytes(), unicode_operators).unwrap();
    module.root.children().iter().map(show).collect::<Vec<_>>().join(" ")
}

/// `kind:value`, with a string decoded, and the type of a number.
fn brief(token: &Node) -> String {
    let value = &token.children()[0];
    let value = value.as_str().map_or(value.to_string(), |text| text.escape_ascii().to_string());
    let typed = token
        .children()
        .iter()
        .find(|child| child.tag().is_some_and(|it| it == nif::Tag::new("type")));
    let typed = typed.map(|typed| format!(":{}", typed.children()[0])).unwrap_or_default();
    format!("{}:{value}{typed}", token.tag().unwrap())
}

#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    for (source, tokens) in cases {
        assert_eq!(each(source, false, brief), *tokens, "{source}");
    }
}

#[track_caller]
fn refuses(message: &str, sources: &[&str]) {
    for source in sources {
        let errors = lex(source.as_bytes(), false).unwrap_err();
        assert!(errors.contains(message) && errors.lines().count() == 1, "{source}: {errors}");
    }
}

#[test]
fn line_ends_and_indentation() {
    let layout =
        |token: &Node| format!("{}@{}:{}", token.children()[1], token.pos().line, token.pos().col);
    for newline in ["\n", "\r\n", "\r"] {
        let source = "if é:\n  a \n\n    # c\n    b\n#[x]# c #[\n]# d".replace('\n', newline);
        assert_eq!(each(&source, false, layout), "0@1:0 .@1:3 .@1:5 2@2:2 4@5:4 1@6:6 .@7:3");
    }
    refuses("a.nim:2:1: tabs are not allowed", &["if a:\n\tb", "a\r\tb"]);
    refuses("control character 0x0C", &["a\x0C"]);
    assert!(lex(b"\xFF\xFEa\0", false).unwrap_err().contains("UTF-16"));
    gives(&[("\u{FEFF}-1", "int:-1"), ("", ""), (" \n# only a comment", "")]);
}

#[test]
fn comments() {
    let merged = "i = 0     # This is a single comment over multiple lines.\n  # Two pieces.\nj";
    let comment = |token: &Node| String::from_utf8_lossy(token.comment().unwrap_or(b"-")).into();
    assert_eq!(
        each(merged, false, comment),
        "- - -  This is a single comment over multiple lines.\n  # Two pieces."
    );
    gives(&[
        ("#[Comment here.\nMultiple lines\nare not a problem.]#", ""),
        (
            "#[  #[ Multiline comment in already\ncommented out code. ]#\nproc p = discard\n]#a",
            "id:a",
        ),
        (
            "proc foo =\n##[Long documentation comment\nhere.\n]##",
            r"kw:proc id:foo op:= doc:Long documentation comment\nhere.\n",
        ),
        ("##[\n  a ##[ b ]##\n    c\n  ]##", r"doc:a ##[ b ]##\n  c\n"),
        ("a ## One\n  ##\n  ##   two\n\n## Other\n# plain", r"id:a doc:One\n\n  two doc:Other"),
        ("\"#\" '#'", r"str:# char:'\23'"),
    ]);
    refuses("a.nim:1:3: this comment is never closed", &["a #[ #[ ]#\n", "a ##[ ]#"]);
}

#[test]
fn identifiers_and_keywords() {
    let whole = |source| each(source, false, Node::to_string);
    assert_eq!(
        whole("foo Foo f_oO _ größE\n"),
        "(id foo 0) (id Foo .) (id f_oO . foo) (id _ .) (id größE . größe)"
    );
    gives(&[
        ("notin notIn not_In Notin", "kw:notin kw:notin kw:notin id:Notin"),
        ("var `var` = 42", "kw:var op:` kw:var op:` op:= int:42"),
        ("assert `object`.`type`", "id:assert op:` kw:object op:` op:. op:` kw:type op:`"),
    ]);
    let keywords = "addr and as asm bind block break case cast concept const continue converter defer \
        discard distinct div do elif else end enum except export finally for from func if import in \
        include interface is isnot iterator let macro method mixin mod nil not notin object of or out \
        proc ptr raise ref return shl shr static template try tuple type using var when while xor yield";
    assert_eq!(each(keywords, false, brief).replace("kw:", ""), keywords);
    refuses("must begin with a letter", &["_a", "__"]);
    refuses("a.nim:1:2: an underscore", &["a_", "a__b"]);
}

#[test]
fn strings() {
    gives(&[
        (r#""\p\r\c\n\l\L\f\t\v\\\"\'\a\b\e""#, r#"str:\n\r\r\n\n\n\x0c\t\x0b\\\"\'\x07\x08\x1b"#),
        (r#""\0\065\255\x414\u00e9a\u{1F600}""#, r"str:\x00A\xffA4\xc3\xa9a\xf0\x9f\x98\x80"),
        (r#"""""long string within quotes"""""#, r#"str:\"long string within quotes\""#),
        ("\"\"\" \t\r\n a\\n\r\nb\"\"\" \"\"\" c\"\"\" \"\"", r"str: a\\n\nb str: c str:"),
        (r#"openFile(r"C:\texts\text.txt")"#, r"id:openFile op:( str:C:\\texts\\text.txt op:)"),
        (r#"r"a""b" R"" r"""a""b""""#, r#"str:a\"b str: str:a\"\"b"#),
        (r#"re"\d""" re"""\d""" re "\t""#, r#"id:re str:\\d\" id:re str:\\d id:re str:\t"#),
    ]);
    refuses(
        "a.nim:1:1: this string is never closed",
        &["\"a\nb", "\"a", "\"\"\"a\n\"\"", "r\"\"\"\""],
    );
    refuses("a.nim:1:2: unknown escape", &[r#""\q""#, "\"\\"]);
    refuses("exactly 2 hexadecimal digits", &[r#""\x4""#]);
    refuses("exactly 4 hexadecimal digits", &[r#""\u123""#]);
    refuses("at most 10FFFF", &[r#""\u{}""#, r#""\u{110000}""#, r#""\u{12""#]);
    refuses("above 255", &[r#""\256""#, r#""\99999999999""#]);
}

#[test]
fn characters() {
    gives(&[
        (
            r#"'a' ' ' '"' '\'' '\c' '\65' '\x41'"#,
            r"char:'a' char:' ' char:'\22' char:'\27' char:'\0D' char:'A' char:'A'",
        ),
        ("proc `'customLiteral`", r"kw:proc op:` char:'\27' id:customLiteral op:`"),
        (r"proc `'\''customLiteral`", r"kw:proc op:` char:'\27' id:customLiteral op:`"),
    ]);
    refuses("not allowed in a character literal", &[r"'\p'", r"'\u0041'"]);
    refuses("holds one byte", &["'é'", "'ab'", "''", "'''", "'", "` 'custom`"]);
}

#[test]
fn numbers() {
    gives(&[
        (
            "1_000 0xF_f 0X1f32 0o17 0b1_1 0B1 007",
            "int:1000 int:255 int:7986 int:15 int:3 int:1 int:7",
        ),
        (
            "2147483647 2147483648 -2147483649",
            "int:2147483647 int:2147483648:int64 int:-2147483649:int64",
        ),
        (
            "1'i8 1I16 1i32 1'I64 1u 1'U8 1u16 1u32",
            "int:1:int8 int:1:int16 int:1:int32 int:1:int64 int:1:uint int:1:uint8 int:1:uint16 int:1:uint32",
        ),
        (
            "18446744073709551615'u64 -9223372036854775808",
            "int:18446744073709551615:uint64 int:-9223372036854775808:int64",
        ),
        (
            "1.5 1e3 1_0.2_5E-0_1 -0.0 1e999",
            "float:1.5 float:1000.0 float:1.025 float:-0.0 float:(inf)",
        ),
        (
            "1f 1'F32 1.5d 2'f64 0x3F800000'f32 0b0f64",
            "float:1.0:float32 float:1.0:float32 float:1.5:float64 float:2.0:float64 float:1.0:float32 float:0.0:float64",
        ),
        ("0x7FF7FFFFFFFFFFFF'f64 -0x7F800000'f", "float:(nan):float64 float:(neginf):float32"),
        (
            "0b10000000'u8 0x80'u8 0b10000000'i8 0x80'i8 -128'i8 0xFFFFFFFFFFFFFFFF",
            "int:128:uint8 int:128:uint8 int:-128:int8 int:-128:int8 int:-128:int8 int:-1",
        ),
        ("0xFF_0000_0000_0000_0007u64", "int:7:uint64"),
        ("1..2 1.e3", "int:1 op:.. int:2 int:1 op:. id:e3"),
        (
            "5'u4(123) -1.5e3'k_m 0xFF'big",
            r"custom:5\'u4 op:( int:123 op:) custom:-1.5e3\'k_m custom:0xFF\'big",
        ),
        (
            "proc `'u4`(n: string)",
            r"kw:proc op:` char:'\27' id:u4 op:` op:( id:n op:: id:string op:)",
        ),
    ]);
    let pattern = "0B0_10001110100_0000101001000111101011101111111011000101001101001001'f64";
    let value = each(pattern, false, brief);
    assert!(value.starts_with("float:1.72825") && value.ends_with("E35:float64"), "{value}");
    refuses(
        "is out of range",
        &["333'i8", "128'i8", "-129'i8", "256'u8", "-1'u8", "0x100'i8", "0x1_0000'u16"],
    );
    refuses(
        "is out of range",
        &["9223372036854775808", "0x1_0000_0000_0000_0000", "0x1FFFFFFFF'f32"],
    );
    refuses(
        "is not a number",
        &["1_", "1__0", "0x", "0x_1", "0O7", "0b12", "0o8", "1e", "1.5'i8", "1km", "1'", "1.2.3"],
    );
}

#[test]
fn unary_minus() {
    gives(&[
        ("echo -1", "id:echo int:-1"),
        ("echo(-1)", "id:echo op:( int:-1 op:)"),
        ("echo [-1]", "id:echo op:[ int:-1 op:]"),
        ("echo 3,-1", "id:echo int:3 op:, int:-1"),
        ("\"abc\";-1", "str:abc op:; int:-1"),
        ("{-1\n-1.5\r-1", "op:{ int:-1 float:-1.5 int:-1"),
        ("echo x-1", "id:echo id:x op:- int:1"),
        ("echo (int)-1", "id:echo op:( id:int op:) op:- int:1"),
        ("echo [a]-1", "id:echo op:[ id:a op:] op:- int:1"),
        ("\"abc\"-1", "str:abc op:- int:1"),
        ("a=-1 - 1", "id:a op:=- int:1 op:- int:1"),
    ]);
}

#[test]
fn operators_and_other_tokens() {
    gives(&[
        (r"=+-*/<>@$~&%|!?^.:\ . = : ::", r"op:=+-*/<>@$~&%|!?^.:\\ op:. op:= op:: op:::"),
        ("var v*: T *:= a not b", "kw:var id:v op:* op:: id:T op:*:= id:a kw:not id:b"),
        (
            "`(){}[],; [. .] {. .} (. .) [:",
            "op:` op:( op:) op:{ op:} op:[ op:] op:, op:; op:[. op:.] op:{. op:.} op:(. op:.) op:[:",
        ),
        ("{..}", "op:{ op:.. op:}"),
    ]);
}

#[test]
fn unicode_operators() {
    let kinds = |source, enabled| each(source, enabled, |token| token.tag().unwrap().to_string());
    for operator in "∙ ∘ × ★ ⊗ ⊘ ⊙ ⊛ ⊠ ⊡ ∩ ∧ ⊓ ± ⊕ ⊖ ⊞ ⊟ ∪ ∨ ⊔".split(' ')
    {
        let source = format!("a{operator}é");
        assert_eq!(each(&source, true, |it| it.tag().unwrap().to_string()), "id op id");
        assert_eq!(each(&source, false, |it| it.tag().unwrap().to_string()), "id");
    }
    assert_eq!(kinds("a ⊠= 2×3 +± ÷", true), "id op int op int op id");
}

#[test]
fn a_run_finds_an_error_on_each_line() {
    let errors = lex(b"a_\nfine\n'xy'\n\t1", false).unwrap_err();
    let places: Vec<_> = errors.lines().filter_map(|line| line.split(": ").next()).collect();
    assert_eq!(places, ["a.nim:1:2", "a.nim:3:1", "a.nim:4:1"]);
}

#[test]
fn tokens_need_no_details() {
    let tokens = r#"(stmts (kw let 0) (id x .) (op "=" .) (id f .) (op "(" .) (int 7 . (type uint8))
        (op "," .) (str "\0A\22" .) (op "," .) (float (inf) .) (op ")" .) (doc "a\0Ab" 2))"#;
    let source = "let x = f(7'u8, \"\\n\\\"\", 0x7FF0000000000000'f64)\n  ## a\n  ## b\n";
    assert_eq!(written(tokens), Ok(source.into()));
}

#[test]
fn tokens_that_no_text_gives_are_refused() {
    for (tokens, message) in [
        ("(int 1 0 (text \"2\"))", "would not read back"),
        ("(id a 0) (id b . (gap \"\"))", "would not read back"),
        ("(id a 0 (end \" b\"))", "would have more"),
        ("(id a 9000000000000000000)", "larger than the limit"),
        ("(id a -1)", "negative"),
        ("(id var 0)", "not an identifier"),
        ("(kw notIn 0)", "not a keyword"),
        ("(int 1 0 (type nibble))", "not the type"),
    ] {
        let error = written(&format!("(stmts {tokens})")).unwrap_err();
        assert!(error.contains(message), "{tokens}: {error}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_bytes_come_back_or_are_refused(source: Vec<u8>, unicode_operators: bool) {
        prop_assert!(lex(&source, unicode_operators).err().is_none_or(|errors| errors.starts_with("a.nim:")));
    }

    #[test]
    fn so_does_any_run_of_nim_fragments(
        source in r###"(#|##|#\[ \]#|##\[ a\n b\]##|\r|\n| |  |"\\?t"|r"""\r\n"""|'a'|`|-| 1| 0x1f| 2\.5e3'f|a|If|iF|a_b|×|[(\[{.:*,)]){0,14}"###,
        unicode_operators: bool,
    ) {
        prop_assert!(lex(source.as_bytes(), unicode_operators).err().is_none_or(|errors| errors.starts_with("a.nim:")));
    }

    #[test]
    fn edited_tokens_are_written_or_refused(
        module in mutated(lex(b"let a_B* = f(0xFF'u8, 1.5, 'c') # d\n  ## e\n  r\"f\" 5'g # h", false).unwrap()),
    ) {
        if let Ok(source) = written(&nif::write(&module, Style::default())) {
            prop_assert_eq!(lex(&source, false).unwrap().root.children().len(), module.root.children().len());
        }
    }
}
