## Every kind of token.
##   A second line, indented.
import std/[os, strutils]

#[ a block #[ nested ]# comment ]#
proc max_Size*[T](a: var T; b = 0xFF'u8): int {.inline.} =  # a plain comment
  ##[ a block of
  documentation ]##
  let numbers = [1_000, -7, 0o17, 0b101i8, 0x80'i8, 18446744073709551615'u64, 5'km]
  let floats = (1.5, 2e-3, 1.0'f32, 0x7FF0000000000000'f64, 3d)
  var `type` = {'a'..'z', '\n', '\x41', '\'', '\65'}
  echo "tab\t \"quote\" \u{1F600} \u00e9 \p", r"raw\""x", re"\d+"
  echo """
    long "text"
  """
  a[^1] = a.b shl 2 - -1 ..< é × _
