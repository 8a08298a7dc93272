//! Plain comments and documentation comments.

use super::error::LexError;
use super::lexer::{Kind, Lexed, Lexer};

impl Lexer<'_> {
    pub fn plain_comment(&mut self) -> Lexed<()> {
        if self.peek(1) == b'[' {
            return self.block_comment("#[", "]#");
        }
        self.at = self.line_end();
        Ok(())
    }

    /// The value is the text less the marks, and less the indentation of its first line.
    pub fn documentation(&mut self) -> Lexed<Kind> {
        if self.peek(2) == b'[' {
            return self.block_comment("##[", "]##").map(|()| Kind::Doc);
        }
        self.value.clear();
        let mut margin = None;
        loop {
            self.at += "##".len();
            let end = self.line_end();
            let piece = &self.source[self.at..end];
            let spaces = piece.iter().take_while(|&&byte| byte == b' ').count();
            margin = margin.or((spaces < piece.len()).then_some(spaces));
            self.value.extend_from_slice(&piece[margin.map_or(spaces, |most| spaces.min(most))..]);
            self.at = end;
            if !self.piece_follows() {
                return Ok(Kind::Doc);
            }
            self.line_break();
            self.skip_spaces();
            self.value.push(b'\n');
        }
    }

    /// Whether the next line holds just a further piece of this documentation comment.
    fn piece_follows(&self) -> bool {
        let ([b'\r', b'\n', line @ ..] | [_, line @ ..]) = self.rest() else { return false };
        let code = &line[line.iter().take_while(|&&byte| byte == b' ').count()..];
        code.starts_with(b"##") && !code.starts_with(b"##[")
    }

    /// Steps over a comment that nests, and leaves its text in `value`.
    fn block_comment(&mut self, opener: &str, closer: &'static str) -> Lexed<()> {
        let start = self.pos(self.at);
        self.at += opener.len();
        self.skip_spaces();
        while self.line_break() {
            self.skip_spaces();
        }
        let margin = self.pos(self.at).col as usize;
        self.value.clear();
        let mut depth = 0;
        while let Some(&byte) = self.rest().first() {
            if self.line_break() {
                self.value.push(b'\n');
                self.at += self.rest().iter().take(margin).take_while(|&&it| it == b' ').count();
                continue;
            }
            if byte == b']' && self.rest().starts_with(closer.as_bytes()) {
                if depth == 0 {
                    self.at += closer.len();
                    return Ok(());
                }
                depth -= 1;
            } else if byte == b'#' && self.rest().starts_with(opener.as_bytes()) {
                depth += 1;
            }
            self.value.push(byte);
            self.at += 1;
        }
        Err(LexError::UnclosedComment { closer }.at(start))
    }
}
