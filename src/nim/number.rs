//! Numeric literals.

use super::error::LexError;
use super::lexer::{Kind, Lexed, Lexer};
use super::word::is_word_byte;
use crate::nif::Name;

/// The type that a suffix gives.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Type(u8);

struct Facts {
    name: &'static str,
    suffixes: &'static [&'static str],
    class: Class,
    bits: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Signed,
    Unsigned,
    Float,
}

const TYPES: [Facts; 11] = {
    use Class::*;
    const fn row(name: &'static str, suffixes: &'static [&str], class: Class, bits: u32) -> Facts {
        Facts { name, suffixes, class, bits }
    }
    [
        row("int64", &["i64"], Signed, 64),
        row("int32", &["i32"], Signed, 32),
        row("int16", &["i16"], Signed, 16),
        row("int8", &["i8"], Signed, 8),
        row("uint", &["u"], Unsigned, 64),
        row("uint64", &["u64"], Unsigned, 64),
        row("uint32", &["u32"], Unsigned, 32),
        row("uint16", &["u16"], Unsigned, 16),
        row("uint8", &["u8"], Unsigned, 8),
        row("float64", &["f64", "d"], Float, 64),
        row("float32", &["f32", "f"], Float, 32),
    ]
};

impl Type {
    const INT64: Self = Self(0);

    pub fn named(name: Name) -> Option<Self> {
        Self::find(|facts| name == facts.name)
    }

    pub fn name(self) -> &'static str {
        self.facts().name
    }

    pub fn suffix(self) -> &'static str {
        self.facts().suffixes[0]
    }

    fn with_suffix(suffix: &[u8]) -> Option<Self> {
        Self::find(|facts| {
            facts.suffixes.iter().any(|it| suffix.eq_ignore_ascii_case(it.as_bytes()))
        })
    }

    fn find(fits: impl Fn(&Facts) -> bool) -> Option<Self> {
        TYPES.iter().position(fits).map(|index| Self(index as u8))
    }

    fn facts(self) -> &'static Facts {
        &TYPES[usize::from(self.0)]
    }
}

/// A literal without its suffix.
struct Numeral<'s> {
    is_negative: bool,
    radix: u32,
    /// After the minus and the prefix, underscores included.
    digits: &'s [u8],
    /// Whether it has a point or an exponent.
    is_fractional: bool,
}

impl<'s> Lexer<'s> {
    pub fn number(&mut self) -> Lexed<Kind> {
        let start = self.at;
        let malformed = |lexer: &Self| {
            let is_part = |byte: &&u8| is_word_byte(**byte) || b"_.'".contains(byte);
            let end = lexer.at + lexer.rest().iter().take_while(is_part).count();
            LexError::Number(excerpt(&lexer.source[start..end])).at(lexer.pos(start))
        };
        let numeral = self.numeral().ok_or_else(|| malformed(self))?;

        let has_apostrophe = self.peek(0) == b'\'';
        self.at += usize::from(has_apostrophe);
        let suffix_start = self.at;
        if self.at_letter() && !self.peek(0).is_ascii_digit() {
            self.letters()?;
        }
        let suffix = &self.source[suffix_start..self.at];
        let runs_on = self.at_letter()
            || matches!(self.peek(0), b'_' | b'\'')
            || self.peek(0) == b'.' && self.peek(1).is_ascii_digit();
        let typed = match (suffix, has_apostrophe) {
            _ if runs_on => return Err(malformed(self)),
            ([], false) => None,
            _ => match Type::with_suffix(suffix) {
                None if has_apostrophe && !suffix.is_empty() => return Ok(Kind::Custom),
                Some(typed) if !numeral.is_fractional || typed.facts().class == Class::Float => {
                    Some(typed)
                }
                _ => return Err(malformed(self)),
            },
        };
        numeral.value(typed).ok_or_else(|| {
            let literal = excerpt(&self.source[start..self.at]);
            let type_name = typed.unwrap_or(Type::INT64).name();
            LexError::Range { literal, type_name }.at(self.pos(start))
        })
    }

    fn numeral(&mut self) -> Option<Numeral<'s>> {
        let is_negative = self.peek(0) == b'-';
        self.at += usize::from(is_negative);
        let radix = match self.rest() {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'o', ..] => 8,
            [b'0', b'b' | b'B', ..] => 2,
            _ => 10,
        };
        self.at += if radix == 10 { 0 } else { 2 };
        let start = self.at;
        self.digits(radix)?;
        let whole_end = self.at;
        if radix == 10 && self.peek(0) == b'.' && self.peek(1).is_ascii_digit() {
            self.at += 1;
            self.digits(radix)?;
        }
        if radix == 10 && matches!(self.peek(0), b'e' | b'E') {
            self.at += 1 + usize::from(matches!(self.peek(1), b'+' | b'-'));
            self.digits(radix)?;
        }
        let digits = &self.source[start..self.at];
        Some(Numeral { is_negative, radix, digits, is_fractional: self.at > whole_end })
    }

    /// `digit (['_'] digit)*`
    fn digits(&mut self, radix: u32) -> Option<()> {
        let is_digit = |byte| char::from(byte).is_digit(radix);
        is_digit(self.peek(0)).then_some(())?;
        while is_digit(self.peek(0)) || self.peek(0) == b'_' && is_digit(self.peek(1)) {
            self.at += 1;
        }
        Some(())
    }
}

impl Numeral<'_> {
    /// `None` if it is out of range. Outside base 10 the digits are a pattern of bits, and only
    /// have to fit the type's width.
    fn value(&self, typed: Option<Type>) -> Option<Kind> {
        let Facts { class, bits, .. } = *typed.unwrap_or(Type::INT64).facts();
        if self.is_fractional || class == Class::Float {
            let magnitude = match (self.radix, bits) {
                (10, _) => self.plain_digits().collect::<String>().parse().ok()?,
                (_, 32) => f32::from_bits(self.magnitude()?.try_into().ok()?).into(),
                _ => f64::from_bits(self.magnitude()?),
            };
            return Some(Kind::Float(if self.is_negative { -magnitude } else { magnitude }, typed));
        }
        // Nim keeps the low bits of a longer `'u64` pattern, and its `std/random` has one.
        let (low_bits, overflows) = self.low_bits();
        let may_overflow = self.radix != 10 && class == Class::Unsigned && bits == 64;
        let magnitude = (!overflows || may_overflow).then_some(i128::from(low_bits))?;
        let mut value = if self.is_negative { -magnitude } else { magnitude };
        let least = if class == Class::Signed { -(1 << (bits - 1)) } else { 0 };
        if class == Class::Signed && self.radix != 10 && magnitude >> bits == 0 {
            value = (value - least).rem_euclid(1 << bits) + least;
        }
        let wide = i32::try_from(value).is_err().then_some(Type::INT64);
        (least..least + (1 << bits))
            .contains(&value)
            .then_some(Kind::Integer(value, typed.or(wide)))
    }

    fn magnitude(&self) -> Option<u64> {
        let (value, overflows) = self.low_bits();
        (!overflows).then_some(value)
    }

    /// The value modulo 2^64, and whether that is less than the whole.
    fn low_bits(&self) -> (u64, bool) {
        let digits = self.plain_digits().filter_map(|digit| digit.to_digit(self.radix));
        digits.fold((0, false), |(value, overflows), digit| {
            let wide = u128::from(value) * u128::from(self.radix) + u128::from(digit);
            (wide as u64, overflows || wide > u64::MAX.into())
        })
    }

    fn plain_digits(&self) -> impl Iterator<Item = char> {
        self.digits.iter().filter(|&&byte| byte != b'_').map(|&byte| byte.into())
    }
}

fn excerpt(literal: &[u8]) -> String {
    const LONGEST: usize = 80;
    let dots = if literal.len() > LONGEST { "..." } else { "" };
    format!("{}{dots}", String::from_utf8_lossy(&literal[..literal.len().min(LONGEST)]))
}
