//! The bytes that the parser reads. A stream is asked for more only when a byte is needed.

pub trait Bytes {
    /// Those that have arrived.
    fn arrived(&self) -> &[u8];

    /// Waits for at least one more, and gives false at the end.
    fn more(&mut self) -> bool;
}

impl Bytes for &[u8] {
    #[inline]
    fn arrived(&self) -> &[u8] {
        self
    }

    #[inline]
    fn more(&mut self) -> bool {
        false
    }
}

/// A buffer, and a function that adds to it.
pub struct Stream<'b, F>(pub &'b mut Vec<u8>, pub F);

impl<F: FnMut(&mut Vec<u8>)> Bytes for Stream<'_, F> {
    fn arrived(&self) -> &[u8] {
        self.0
    }

    fn more(&mut self) -> bool {
        let before = self.0.len();
        self.1(self.0);
        self.0.len() > before
    }
}

pub struct Input<B> {
    pub bytes: B,
    pub at: usize,
}

impl<B: Bytes> Input<B> {
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        if self.at == self.bytes.arrived().len() && !self.bytes.more() {
            return None;
        }
        self.bytes.arrived().get(self.at).copied()
    }

    #[inline]
    pub fn take(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    #[inline]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// Steps over the bytes that `belong`, and gives them.
    #[inline]
    pub fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &[u8] {
        let start = self.at;
        loop {
            let rest = &self.bytes.arrived()[self.at..];
            let length = rest.iter().position(|&byte| !belongs(byte));
            self.at += length.unwrap_or(rest.len());
            if length.is_some() || !self.bytes.more() {
                return &self.bytes.arrived()[start..self.at];
            }
        }
    }
}
