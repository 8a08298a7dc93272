use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn style(spelling: Spelling, compact: bool) -> Style {
    Style { spelling, compact, strip: false }
}

fn tree(text: &str) -> String {
    read(text.as_bytes()).unwrap().root.to_string()
}

fn fault(text: &str) -> String {
    read(text.as_bytes()).unwrap_err().to_string()
}

fn convert(text: &str, style: Style) -> String {
    String::from_utf8(reformat(text.as_bytes(), "m", Some("m"), style).unwrap()).unwrap()
}

/// What equality ignores.
fn notes(module: &Module) -> Vec<(Pos, Option<&[u8]>)> {
    let nodes = module.trees().flat_map(Node::descendants);
    nodes.map(|node| (node.pos(), node.comment())).collect()
}

#[test]
fn every_atom_is_read() {
    let text = r#"(stmts ... a\20b x.1.m :y.2 :File -7 255u8x 1.5E-3 2E3 18446744073709551615
        99999999999999999999 'a' '\27' "one\0A
 two"T / - é)"#;
    let root = read(text.as_bytes()).unwrap().root;
    let name = Name::new;
    assert_eq!(
        root.children().iter().map(Node::kind).collect::<Vec<_>>(),
        [
            Kind::Empty,
            Kind::Empty,
            Kind::Empty,
            Kind::Ident(name("a b")),
            Kind::Sym(name("x.1.m")),
            Kind::Def(name("y.2")),
            Kind::Def(name("File")),
            Kind::Int(-7),
            Kind::Int(255),
            Kind::Float(0.0015),
            Kind::Float(2000.0),
            Kind::UInt(u64::MAX),
            Kind::Huge(name("99999999999999999999")),
            Kind::Char(b'a'),
            Kind::Char(b'\''),
            Kind::Str(b"one\n\n two"),
            Kind::Ident(name("/")),
            Kind::Ident(name("-")),
            Kind::Ident(name("é")),
        ]
    );
    let suffixes: Vec<_> = root.children().iter().filter_map(Node::suffix).collect();
    assert_eq!(suffixes, ["u8x", "T"]);
}

#[test]
fn substitutions_apply_once() {
    let text = r#"(.nif24)(.k C call)(.k call never)(.i a b)(.i b a)(.i W write.1.sys)
        (.i Hello "Hi")(.i Pair (C a 2))
        (stmts (proc :W) (C W Hello a b Pair) (a C))"#;
    assert_eq!(
        tree(text),
        r#"(stmts (proc :write.1.sys) (call write.1.sys "Hi" b a (C a 2)) (a C))"#
    );
}

#[test]
fn one_tree_has_four_spellings() {
    let texts = [
        "(.nif24)\n@70,3,a.nim#c#(add @-3,1 x.0 @2 1u -2 \"~\\0A\")\n",
        "(.nif24)\n70,3,a.nim#c#(add ~3,1 x.0 2 +1u -2 \"\\7E\\0A\")\n",
        "(.nif26)\n70,3,a.nim#c#(add ~3,1 x.0 2 +1u -2 \"\\7E\\0A\")\n",
        "(.nif27)\n(add@18,3,a.nim#c# x.0~3,1 1u@2 -2 \"\\7E\\0A\")\n",
    ];
    for from in texts {
        for (spelling, to) in Spelling::ALL.into_iter().zip(texts) {
            assert_eq!(convert(from, style(spelling, false)), to);
        }
    }
    assert_eq!(tree(r#"(.nif27)(s "\n\t\r\|\^")"#), r#"(s "\0A\09\0D\5C\22")"#);
}

#[test]
fn the_first_mark_tells_the_spelling() {
    for (text, spelling) in [
        ("(stmts 5 x)", Spelling::Nif24),
        ("(stmts (infix + a b) \"+1 ~2 3,4\" #~1# ~ x)", Spelling::Nif24),
        ("(.nif24)(stmts@1 x)", Spelling::Nif24),
        ("(stmts 5 x +1)", Spelling::Nif24b),
        ("(stmts (prefix @ a) ~1 x)", Spelling::Nif24b),
        ("(stmts ,1 x)", Spelling::Nif24b),
        ("0,1,a.nim(stmts)", Spelling::Nif24b),
        ("(stmts@A,1,a.nim x)", Spelling::Nif27),
        ("(stmts (neg~1 x))", Spelling::Nif27),
    ] {
        assert_eq!(Spelling::of(text.as_bytes()), spelling, "{text}");
    }
}

#[test]
fn a_trailing_dot_takes_the_module_name() {
    let text = "(.nif26)\n(s :f.0. g.0.other)\n";
    let module = read_module(text.as_bytes(), "m").unwrap();
    assert_eq!(module.root.to_string(), "(s :f.0.m g.0.other)");
    assert_eq!(convert(text, style(Spelling::Nif26, false)), text);
    assert_eq!(convert(text, Style::default()), "(.nif24)\n(s :f.0.m g.0.other)\n");
}

#[test]
fn an_index_is_computed_afresh() {
    let text = "(.nif27)(.indexat 1)(stmts (proc :f.0. x) (var :g.0. .) (var :l.0 .))(.index)";
    let written = convert(text, style(Spelling::Nif27, false));
    let offset = |part| written.find(part).unwrap();
    let (first, second) = (offset("(proc"), offset("(var :g"));
    assert!(written.contains(&format!("(.indexat {} ", offset("(.index\n"))));
    assert!(written.ends_with(&format!("(x f.0. {first})\n  (h g.0. {}))\n", second - first)));
}

#[test]
fn lang_may_wrap_the_tree() {
    assert_eq!(
        tree("(.nif26)(.lang \"a\" (s (.lang \"b\" x)))"),
        "(.lang \"a\" (s (.lang \"b\" x)))"
    );
    assert_eq!(read(b"(.nif26)(.lang \"a\")(s)").unwrap().dialect(), Some("a"));
}

#[test]
fn the_layout_breaks_what_does_not_fit() {
    let long = "x".repeat(45);
    let text =
        format!("(stmts (proc :f.0 (params) . (stmts (ret (add (a {long}) (b {long}) c d)))))");
    let expected = format!(
        "(stmts
  (proc :f.0 (params) .
    (stmts
      (ret
        (add (a {long})
          (b {long})
          c d)))))"
    );
    assert_eq!(format!("{:#}", read(text.as_bytes()).unwrap().root), expected);
}

#[test]
fn compact_text_abbreviates_what_pays() {
    let text = format!("(stmts A (once rare.0){})", " (call frequent.0.m)".repeat(5));
    assert_eq!(
        convert(&text, style(Spelling::Nif24, true)),
        format!(
            "(.nif24)\n(.k A call)\n(.i B frequent.0.m)\n(stmts A(once rare.0){})\n",
            "(A B)".repeat(5)
        )
    );
}

#[test]
fn faults_are_located() {
    for (text, expected) in [
        ("", "1:1: there is no tree"),
        ("(.nif24)", "1:9: there is no tree"),
        ("(.nif99)(s)", "1:1: this version of NIF is unknown"),
        ("\u{feff}(s)", "1:1: NIF is a sequence of bytes"),
        ("(s\n (t)\n (u", "3:2: this `(` is never closed"),
        ("(s))", "1:4: this `)` closes nothing"),
        ("(s \"abc)", "1:4: this string is never closed"),
        ("(s \"a\\n\")", "1:6: an escape is"),
        ("(s a\\0a)", "1:5: an escape is"),
        ("(s 'ab')", "1:4: a character literal holds one byte"),
        ("(s [)", "1:4: unexpected character `[`"),
        (
            "(s 1.2.3)",
            "1:7: expected the end of the number: NIF has decimal ones, such as `255` and `2.5E-3`",
        ),
        ("(s @1)", "1:6: expected a node"),
        ("(s @99999999999999999999 x)", "1:4: this position does not fit"),
        ("()", "1:2: expected the kind"),
        ("(s) x", "1:5: an atom stands outside"),
        ("(.i a)(s)", "1:1: a substitution is written"),
        ("(.i a 1)(s :a)", "1:12: the definition is substituted"),
    ] {
        assert!(fault(text).starts_with(expected), "{text}: {}", fault(text));
    }
}

#[test]
fn limits_are_named() {
    assert!(fault(&"(a ".repeat(1 << 20)).contains("limit of 20000 levels"));
    let bomb = format!("(.i a \"{}\")(s{})", "x".repeat(1 << 16), " a".repeat(1 << 10));
    assert!(fault(&bomb).contains("limit of 64 times"));
}

fn bytes(least: usize) -> impl Strategy<Value = Vec<u8>> {
    let awkward = prop::sample::select(&b"aAE019 .,+-~@#:()\\\"'\n"[..]);
    prop_oneof![
        3 => prop::sample::select(&["A", "B", "stmts", "frequent", "é→"][..]).prop_map(Vec::from),
        2 => vec(awkward, least..6),
        1 => vec(any::<u8>(), least..6),
    ]
}

fn name() -> impl Strategy<Value = Name> {
    bytes(1).prop_map(Name::new)
}

fn pos() -> impl Strategy<Value = Pos> {
    let number = || prop_oneof![4 => -2..3, 1 => any::<i32>()];
    let anywhere = (prop::option::of(name()), number(), number());
    prop_oneof![
        Just(Pos::NONE),
        (0..3, 0..99).prop_map(|(line, col)| Pos::new(Name::new("a.nu"), line, col)),
        (0..9).prop_map(|col| Pos { col, ..Pos::NONE }),
        anywhere.prop_map(|(file, line, col)| Pos { file, line, col }),
    ]
}

fn noted(node: impl Strategy<Value = Node>) -> impl Strategy<Value = Node> {
    (node, pos(), prop::option::weighted(0.2, bytes(0))).prop_map(|(node, pos, comment)| {
        comment.into_iter().fold(node.with_pos(pos), Node::with_comment)
    })
}

fn atom() -> impl Strategy<Value = Node> {
    let plain = |kind: Kind<'_>| Node::new(Pos::NONE, kind);
    let symbol = || (bytes(1), bytes(0)).prop_map(|(a, b)| Name::new([a, b].join(&b'.')));
    let literal = prop_oneof![
        any::<i64>().prop_map(move |value| plain(Kind::Int(value))),
        any::<u64>().prop_map(move |value| plain(Kind::UInt(value))),
        any::<f64>().prop_map(move |value| plain(Kind::Float(value))),
        Just(plain(Kind::Huge(Name::new("-1E999")))),
        bytes(0).prop_map(move |bytes| plain(Kind::Str(&bytes))),
    ];
    prop_oneof![
        Just(plain(Kind::Empty)),
        name().prop_map(move |name| plain(Kind::Ident(name))),
        symbol().prop_map(move |name| plain(Kind::Sym(name))),
        prop_oneof![name(), symbol()].prop_map(move |name| plain(Kind::Def(name))),
        any::<u8>().prop_map(move |byte| plain(Kind::Char(byte))),
        (literal, prop::option::weighted(0.3, name()))
            .prop_map(|(node, suffix)| suffix.into_iter().fold(node, Node::with_suffix)),
    ]
}

fn compound(child: impl Strategy<Value = Node>) -> impl Strategy<Value = Node> {
    let parts = (bytes(1), vec(child, 0..8));
    noted(parts.prop_map(|(tag, children)| Node::tree(Pos::NONE, Tag::new(tag), children)))
}

fn module() -> impl Strategy<Value = Module> {
    let node = noted(atom()).prop_recursive(4, 64, 6, compound);
    let directive = vec(atom(), 0..3).prop_map(|args| Directive { name: Name::new("x"), args });
    (vec(directive, 0..2), compound(node), vec(compound(atom()), 0..2))
        .prop_map(|(directives, root, trailing)| Module { directives, root, trailing })
}

fn any_style() -> impl Strategy<Value = Style> {
    (prop::sample::select(&Spelling::ALL[..]), any::<bool>()).prop_map(|(s, c)| style(s, c))
}

proptest! {
    #![proptest_config(Config {
        cases: 500,
        rng_seed: RngSeed::Fixed(24),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_tree_is_read_back(module in module(), style in any_style()) {
        let back = read_module(write(&module, style).as_bytes(), "m").unwrap();
        prop_assert_eq!(&back, &module);
        prop_assert_eq!(notes(&back), notes(&module));
    }

    #[test]
    fn formatting_is_idempotent(module in module(), from in any_style(), to in any_style()) {
        let once = convert(&write(&module, from), to);
        prop_assert_eq!(&convert(&once, to), &once);
        let back = read_module(once.as_bytes(), "m").unwrap();
        prop_assert_eq!(notes(&back), notes(&module));
        prop_assert_eq!(back, module);
    }

    #[test]
    fn damaged_text_is_read_or_refused(
        module in module(),
        style in any_style(),
        damage in vec((any::<prop::sample::Index>(), bytes(0)), 1..4),
    ) {
        let mut text = write(&module, style).into_bytes();
        for (place, bytes) in damage {
            let at = place.index(text.len());
            text.splice(at..=at, bytes);
        }
        prop_assert_eq!(read(&text).is_ok(), reformat(&text, "", None, style).is_ok());
    }
}
