//! Each example and each error of the specification, in its order, and then the round trip.

use proptest::prelude::*;

use super::{ZISP_DATA, measure, read, write};
use crate::diagnostic::Diagnostics;
use crate::driver::on_large_stack;
use crate::limits::ZISP_NESTING;
use crate::nif::{self, Ident, Module, Name, Node, Pos, TreeBuilder, nif};
use crate::testing::{mutated, seeded};

fn parse(text: &[u8]) -> Result<Module, String> {
    let (mut builder, mut diagnostics) = (TreeBuilder::default(), Diagnostics::default());
    match read(text, Name::new("a.zisp"), &mut builder, &mut diagnostics) {
        Ok(()) => Ok(builder.into_module()),
        Err(_) => Err(diagnostics
            .take()
            .iter()
            .map(|it| format!("{}: {}", it.pos(), it.message()))
            .collect()),
    }
}

/// The text of `module`, which must read back as it.
fn written(module: &Module) -> Result<Vec<u8>, String> {
    let mut diagnostics = Diagnostics::default();
    let text =
        ZISP_DATA.check(module, &mut diagnostics).and_then(|()| write(module, &mut diagnostics));
    let text = text.map_err(|_| diagnostics.take()[0].message().to_owned())?;
    assert_eq!(parse(&text).as_ref(), Ok(module), "{}", text.escape_ascii());
    Ok(text)
}

#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    for (text, data) in cases {
        let module = parse(text.as_bytes()).unwrap();
        assert_eq!(module, nif::read(format!("(stmts {data})").as_bytes()).unwrap(), "{text}");
        written(&module).unwrap();
    }
}

#[track_caller]
fn abbreviates(cases: &[(&str, &str)]) {
    for (sugar, plain) in cases {
        let module = parse(sugar.as_bytes()).unwrap();
        assert_eq!(Ok(&module), parse(plain.as_bytes()).as_ref(), "{sugar}");
        written(&module).unwrap();
    }
}

#[track_caller]
fn refuses(message: &str, texts: &[&str]) {
    for text in texts {
        let error = parse(text.as_bytes()).unwrap_err();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn the_four_types_and_lists() {
    gives(&[
        ("foobar #name (X & Y) ()", r#""foobar" (rune name) (dotted "X" "Y") (list)"#),
        ("!$%*+-/<=>?^_~\t1.5\x0B-a.b\x0C...\r+", r#""!$%*+-/<=>?^_~" "1.5" "-a.b" "..." "+""#),
        ("(x y & z) (x (y))", r#"(dotted "x" "y" "z") (list "x" (list "y"))"#),
        ("#Abc123 #true", "(rune Abc123) (rune true)"),
        ("", ""),
    ]);
    abbreviates(&[
        ("(x)", "(x & ())"),
        ("(x y)", "(x & (y & ()))"),
        ("(x y z)", "(x & (y & (z & ())))"),
        ("(x y & z)", "(x & (y & z))"),
        ("(x y z&t )", "(x & (y & (z & t)))"),
    ]);
    refuses("a.zisp:2:2: this `[` is never closed", &["(a\n [b", "(a\n [b & c"]);
    refuses("expected `)`", &["(a]", "(a & b c)", "(a & b & c)"]);
    refuses("expected a datum", &[")", "&", "(a &)", "é", ":a", "\\a"]);
    refuses("expected a blank after the datum", &["a)", "(a)&"]);
    refuses("needs a datum before it", &["(& a)"]);
    refuses("at most 6", &["#abcdefg"]);
    refuses("the name of a rune", &["#1a", "#", "# a", "#.a"]);
}

#[test]
fn comments() {
    abbreviates(&[
        ("a ; b (\n c;d\n;\ne ;end", "a c e"),
        ("a ;~b c ;~ \n (d e).f g;~h", "a c g"),
        (";~;~a b c", "c"),
        ("(a ;~b & ;~c d ;~e ; f\n)", "(a & d)"),
    ]);
    refuses("expected a datum", &[";~", "(a ;~)"]);
}

#[test]
fn quoted_strings() {
    gives(&[
        (
            r#""foo bar" |foo"bar| """#,
            r#"(dotted (rune DQSTR) "foo bar") (dotted (rune PQSTR) "foo\22bar") (dotted (rune DQSTR) "")"#,
        ),
        (r#"@"foo \ bar""#, r#"(dotted (rune ATSTR) 34 "foo \5C bar")"#),
        (
            "@\0a\n\0 #@\x1C{ }\x1C",
            r#"(dotted (rune ATSTR) 0 "a\0A") (dotted (rune HASH) (rune ATSTR) 28 "\7B \7D")"#,
        ),
        (
            r#"|\\\|\"\0\a\b\t\n\v\f\r\e|"#,
            r#"(dotted (rune PQSTR) "\5C|\22\00\07\08\09\0A\0B\0C\0D\1B")"#,
        ),
        (r#""foo\xDEADbeef;\x;bar""#, r#"(dotted (rune DQSTR) "foo\DE\AD\BE\EFbar")"#),
        (r#""foo\u00A0;\u10ffff;\u0;""#, r#"(dotted (rune DQSTR) "foo\C2\A0\F4\8F\BF\BF\00")"#),
        ("\"multiple \\ \t\n \tlines\nhere\"", r#"(dotted (rune DQSTR) "multiple lines\0Ahere")"#),
        ("'|\n ;; \"key\"\n|", r#"(dotted (rune QUOTE) (rune PQSTR) "\0A ;; \22key\22\0A")"#),
    ]);
    let regex = parse(br#"@/^foo\\(bar|baz)\.\[".*"\]$/"#).unwrap();
    assert_eq!(
        regex.root.children()[0].children()[2].as_str().unwrap(),
        br#"^foo\\(bar|baz)\.\[".*"\]$"#
    );
    let binary = parse(b"((image.webp \"\xFF\0\\\"\\\\\"))").unwrap();
    assert!(binary.root.descendants().any(|node| node.as_str() == Some(b"\xFF\0\"\\")));

    refuses("a.zisp:1:1: this string is never closed", &["\"a", "|a\\|", "\"a\\", "@", "@/a"]);
    refuses("a.zisp:1:2: unknown escape", &[r#""\q""#, r#""\ a""#]);
    refuses("pairs of hexadecimal digits", &[r#""\xA;""#, r#""\xAB""#, r#""\xZZ;""#]);
    refuses("Unicode scalar value", &[r#""\u;""#, r#""\u110000;""#, r#""\uD800;""#, r#""\u41""#]);
}

#[test]
fn sugar() {
    abbreviates(&[
        ("[x y z] {x} []", "(#SQUARE x y z) (#BRACE x) (#SQUARE)"),
        ("'foo `foo ,foo", "(#QUOTE & foo) (#GRAVE & foo) (#COMMA & foo)"),
        ("#(x y z) #{x} #\\string", "(#HASH x y z) (#HASH #BRACE x) (#HASH & string)"),
        ("#rune(x y) #rune1#rune2 #rune\\string", "(#rune x y) (#rune1 & #rune2) (#rune & string)"),
        ("#rune'string #rune\"string\"", "(#rune #QUOTE & string) (#rune #DQSTR & string)"),
        ("#'foo ##'[x]", "(#HASH #QUOTE & foo) (#HASH #HASH #QUOTE #SQUARE x)"),
        ("a.b a:b foo(x y) (a)b", "(#DOT a & b) (#COLON a & b) (#JOIN foo x y) (#JOIN (a) & b)"),
        ("{x y}[i j]", "(#JOIN (#BRACE x y) #SQUARE i j)"),
        ("foo.bar.baz{x y}", "(#JOIN (#DOT (#DOT foo & bar) & baz) #BRACE x y)"),
        ("'a.b a'b.c", "(#QUOTE #DOT a & b) (#JOIN a #QUOTE #DOT b & c)"),
        ("#(a).b #r\\a.b #r.b", "(#DOT (#HASH a) & b) (#DOT (#r & a) & b) (#DOT #r & b)"),
        ("a.1.5 a..b 1.5:x", "(#DOT a & 1.5) (#DOT a & .b) (#COLON 1.5 & x)"),
    ]);
    refuses("at most 6", &["#abcdefgh"]);
    refuses("cannot follow a rune", &["#ab-c"]);
    refuses("expected a bare string", &["#\\(a)", "#r\\"]);
    refuses("expected a datum", &["' a", "a.", "a: b", "a::b"]);
}

#[test]
fn labels_and_shebangs() {
    gives(&[
        ("#%1234abcd=(foo)", r#"(list (rune LABEL) 305441741 "foo")"#),
        ("#%1234abcd% #%1F=x", r#"(dotted (rune LABEL) 305441741) (dotted (rune LABEL) 31 "x")"#),
        ("#%ffffffffffff%", "(dotted (rune LABEL) 281474976710655)"),
        ("#!/bin/zisp\na", r#"(dotted (rune SHBANG) "/bin/zisp") "a""#),
        ("#!/usr/bin/env  zisp -x", r#"(dotted (rune SHBANG) "/usr/bin/env" "zisp -x")"#),
    ]);
    refuses("1 to 12 hexadecimal digits", &["#%%", "#%1000000000000%"]);
    refuses("expected `%` or `=`", &["#%1", "#%1g%"]);
    refuses("expected an interpreter", &["#!\n"]);
}

#[test]
fn a_stream_is_read_up_to_the_byte_that_ends_a_datum() {
    for (count, taken, rest) in [
        (1, "(\"image.webp\" 8273)\n", "\n\u{1}bytes"),
        (1, " ; first\n a.b(c) ", " d"),
        (2, "a b;comment\n", "c"),
        (1, "a;~b;~(c)\t", "d"),
        (1, "#!zisp\n", "\n"),
        (3, "a ", ""),
        (0, "", "a"),
    ] {
        let mut stream = taken.bytes().chain(rest.bytes());
        let length = measure(count, &mut Vec::new(), |buffer| buffer.extend(stream.next()));
        assert_eq!((length, stream.collect()), (Some(taken.len()), rest.as_bytes().to_vec()));
    }
}

#[test]
fn depth_has_a_limit_and_length_has_none() {
    let work = || {
        let nested = |depth| format!("{}{}", "(".repeat(depth), ")".repeat(depth));
        let tails = format!("{}z{}", "(a & ".repeat(30_000), ")".repeat(30_000));
        for text in [nested(ZISP_NESTING), tails, "'#%1=".repeat(30_000) + "a"] {
            written(&parse(text.as_bytes()).unwrap()).unwrap();
        }
        let too_deep = [nested(ZISP_NESTING + 1), "[".repeat(99_999), "a.".repeat(99_999) + "a"];
        refuses("the limit is 10000 levels", &too_deep.each_ref().map(String::as_str));
    };
    on_large_stack(work).unwrap();
}

#[test]
fn sugar_is_written_where_it_is_safe() {
    let text = "#!/bin/zisp -x\n(define (f x) `[,x.y{z} #\\a #%1f=(b & #%1f%)] & \"é\\n\\xFF;\")\n\
        (#DOT 1 & 5)\n(#JOIN a & b)\n(#QUOTE & a).b\n(#HASH & a)(#DOT b & c)\n(#SQUARE & a)\n";
    assert_eq!(
        String::from_utf8(written(&parse(text.as_bytes()).unwrap()).unwrap()).unwrap(),
        text
    );
}

#[test]
fn a_value_that_is_no_datum_is_refused() {
    for (data, message) in [
        ("\"a b\"", "cannot be written bare"),
        ("(list \"\")", "cannot be written bare"),
        ("7", "a number can be written only"),
        ("(dotted (rune ATSTR) 97 \"a\")", "a number can be written only"),
        ("(rune toolong)", "not the name of a rune"),
        ("(dotted \"a\")", "at least two"),
        ("(dotted \"a\" (list))", "cannot end in"),
    ] {
        let error = written(&nif::read(format!("(stmts {data})").as_bytes()).unwrap()).unwrap_err();
        assert!(error.contains(message), "{data}: {error}");
    }
}

fn rune(name: &str) -> Node {
    nif!(Pos::NONE => (rune {Ident(Name::new(name))}))
}

fn pair(head: Node, tail: Node) -> Node {
    match tail.as_tree().filter(|(tag, _)| *tag != nif::Tag::known("rune")) {
        Some((tag, items)) => nif!(Pos::NONE => ({tag} {head} {..items})),
        None => nif!(Pos::NONE => (dotted {head} {tail})),
    }
}

/// Any datum, with the runes of sugar in right places and wrong ones.
fn datum() -> impl Strategy<Value = Node> {
    let string = |bytes: &[u8]| nif!(Pos::NONE => {bytes});
    let label = || (0..1_i64 << 48).prop_map(|number| nif!(Pos::NONE => {number}));
    let runes = || {
        "JOIN|DOT|COLON|JOIN|DOT|QUOTE|GRAVE|COMMA|HASH|SQUARE|BRACE|DQSTR|ATSTR|LABEL|SHBANG|r"
            .prop_map(|name| rune(&name))
    };
    let leaf = prop_oneof![
        4 => "[a!%][a1%=]?|[-1.][a.]?".prop_map(move |text| string(text.as_bytes())),
        2 => runes(),
        1 => Just(nif!(Pos::NONE => (list))),
        1 => ("DQSTR|PQSTR", any::<Vec<u8>>()).prop_map(move |(name, bytes)| pair(rune(&name), string(&bytes))),
        1 => (any::<u8>(), any::<Vec<u8>>()).prop_map(move |(marker, mut bytes)| {
            bytes.retain(|&byte| byte != marker);
            nif!(Pos::NONE => (dotted {rune("ATSTR")} {i64::from(marker)} {string(&bytes)}))
        }),
        1 => label().prop_map(|number| pair(rune("LABEL"), number)),
        1 => "[(a;]{1,2}( [(a][ a]?)?".prop_map(|line| nif!(Pos::NONE => (dotted {rune("SHBANG")} {..line.splitn(2, ' ')}))),
    ];
    leaf.prop_recursive(6, 40, 3, move |inner| {
        prop_oneof![
            2 => (inner.clone(), inner.clone()).prop_map(|(head, tail)| pair(head, tail)),
            2 => (runes(), inner.clone()).prop_map(|(head, tail)| pair(head, tail)),
            4 => (runes(), inner.clone(), inner.clone()).prop_map(|(head, left, right)| pair(head, pair(left, right))),
            1 => (label(), inner).prop_map(|(number, datum)| pair(rune("LABEL"), pair(number, datum))),
        ]
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_data_read_back(data in prop::collection::vec(datum(), 0..4)) {
        written(&Module::new(nif!(Pos::NONE => (stmts {..data})))).unwrap();
    }

    #[test]
    fn any_bytes_give_data_or_an_error(
        text in prop_oneof![any::<Vec<u8>>(), r##"([a1.:#'@&;~ \n()\[\]"\\]|#%1=|#!|\(a\)){0,12}"##.prop_map(String::into_bytes)],
    ) {
        match parse(&text) {
            Ok(module) => prop_assert!(written(&module).is_ok()),
            Err(error) => prop_assert!(error.starts_with("a.zisp:")),
        }
    }

    #[test]
    fn edited_data_read_back_or_are_refused(
        module in mutated(parse(b"#!a b\n(c.d \"e f\" @/g/ & #%1=['h #%1%]) #i\\j").unwrap()),
    ) {
        let _ = written(&module);
    }
}
